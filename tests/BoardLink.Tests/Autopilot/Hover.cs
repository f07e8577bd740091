using RiskLqr.Firmware;
using RiskLqr.Formats;
using RiskLqr.Shared;

namespace RiskLqr.BoardLink.Tests;

/// <summary>
/// The example's gains in the firmware, on a virtual autopilot, in an aircraft that is not the design's: its tilt
/// follows in two stages, it has no drag, and its positions are late.
/// </summary>
internal sealed class Hover : ILinkPort
{
    public const double SampleTime = 0.05;

    private const int SubSteps = 10;

    private readonly SimulatedPins _pins = new(Gains.Wiring);
    private readonly ByteQueue _sent = new(512);
    private readonly MavlinkReader _reader;
    private readonly Queue<int[]> _estimates = new();
    private readonly double[] _halfway = new double[2], _lean = new double[2];

    public Hover(AutopilotKind kind, int system = 1)
    {
        Autopilot = new VirtualAutopilot(kind, SampleTime, system);
        _reader = new MavlinkReader(_sent, 1);
        _pins.AutopilotPort = this;
        Restart();
    }

    public static CompiledDesign Design { get; } =
        CompiledDesign.Load(Repository.PathOf("examples/drone-mavlink.toml"));

    public static Gains Gains => Design.Gains.File.Gains;

    public VirtualAutopilot Autopilot { get; }

    public Controller Controller { get; private set; }

    public Supervisor Supervisor => Controller.Supervisor;

    public double[] Position { get; } = [2500, -7300, -15];

    public double[] Velocity { get; } = new double[3];

    /// <summary>The wind's acceleration, north and east.</summary>
    public double[] Wind { get; } = new double[2];

    /// <summary>What is wrong with the autopilot's position.</summary>
    public double[] EstimateError { get; } = new double[3];

    /// <summary>The two stages' time constants together.</summary>
    public double Lag { get; init; } = 0.3;

    /// <summary>The acceleration got for each that was asked.</summary>
    public double Strength { get; init; } = 1;

    public int LateTicks { get; init; } = 1;

    public bool IsTransmitWireCut { get; set; }

    /// <summary>Every message that the board has sent.</summary>
    public List<(int Id, byte[] Payload)> Messages { get; } = [];

    public List<(float North, float East)> Setpoints =>
    [
        .. Messages.Where(message => message.Id == 84).Select(message =>
            (BitConverter.ToSingle(message.Payload, 28), BitConverter.ToSingle(message.Payload, 32))),
    ];

    public void Restart() => Controller = new Controller(Gains, new Supervisor(), _pins);

    /// <summary>Waits, switches as the pilot would, and runs until the board has armed.</summary>
    public Hover Engage()
    {
        Run(3);
        Assert.True(Autopilot.TryEngage());
        RunUntil(() => Supervisor.IsArmed, 1.2);
        return this;
    }

    public void RunUntil(Func<bool> isReached, double seconds)
    {
        for (int tick = 0; !isReached(); tick++)
        {
            Assert.True(tick * SampleTime < seconds, $"Not within {seconds} s: {Supervisor.Blockers}.");
            Tick();
        }
    }

    /// <summary>Returns how far it strayed from <paramref name="place"/>, or from where it was.</summary>
    public double Run(double seconds, double[] place = null)
    {
        place ??= [.. Position];
        double farthest = 0;
        for (int tick = 0; tick < Math.Round(seconds / SampleTime); tick++)
        {
            Tick();
            farthest = Math.Max(farthest, double.Hypot(Position[0] - place[0], Position[1] - place[1]));
        }

        return farthest;
    }

    public int Read(byte[] buffer, int offset, int count) => Autopilot.Read(buffer, offset, count);

    public int Write(byte[] buffer, int offset, int count)
    {
        _sent.Write(buffer, offset, count);
        for (_reader.Receive(); _reader.TryRead();)
        {
            Messages.Add((_reader.Message, [.. _reader.Payload]));
        }

        return IsTransmitWireCut ? count : Autopilot.Write(buffer, offset, count);
    }

    private void Tick()
    {
        IEnumerable<double> motion = Position.Zip(EstimateError, (x, error) => x + error).Concat(Velocity);
        _estimates.Enqueue([.. motion.Select(value => (int)Math.Round(1000 * value))]);
        Autopilot.Talk(_estimates.Count > LateTicks ? _estimates.Dequeue() : _estimates.Peek());
        Controller.Tick(Reasons.None);
        Autopilot.Listen();

        const double Dt = SampleTime / SubSteps;
        double push = Autopilot.IsFollowing ? 1 : 0; // Otherwise the pilot keeps its speed.
        for (int step = 0; step < SubSteps; step++)
        {
            for (int i = 0; i < 2; i++)
            {
                _halfway[i] += Dt * ((Strength * Autopilot.Acceleration[i]) - _halfway[i]) / (Lag / 2);
                _lean[i] += Dt * (_halfway[i] - _lean[i]) / (Lag / 2);
                Velocity[i] += Dt * push * (_lean[i] + Wind[i]);
                Position[i] += Dt * Velocity[i];
            }

            // As Copter does, it keeps the vertical speed that it has.
            Velocity[2] += Dt * Strength * Autopilot.Acceleration[2];
            Position[2] += Dt * Velocity[2];
        }
    }
}
