using MathNet.Numerics.LinearAlgebra;
using RiskLqr.Design.Numerics;

namespace RiskLqr.Design;

/// <summary>The plant x⁺ = Ax + Bu + w in discrete time. Immutable: its matrices are handed out as copies.</summary>
public sealed class Plant
{
    /// <summary>
    /// The most states, delayed inputs included; also the most inputs, sensors or disturbance channels.
    /// </summary>
    internal const int MaxStates = 400;

    private readonly DoubleDoubleMatrix? _holdIntegral;
    private readonly Dense? _continuousA;

    /// <summary>Describes a plant in discrete time.</summary>
    /// <param name="a">The n×n state matrix, with n at most 400.</param>
    /// <param name="b">The n×m input matrix.</param>
    /// <param name="sampleTime">Seconds per step.</param>
    /// <param name="stateNames">Used in refusals; x1, x2, … by default.</param>
    /// <param name="inputNames">u1, u2, … by default.</param>
    /// <exception cref="InvalidProblemException">An argument is malformed.</exception>
    public Plant(
        MatrixArgument a,
        MatrixArgument b,
        double sampleTime = 1,
        IReadOnlyList<string>? stateNames = null,
        IReadOnlyList<string>? inputNames = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        StateMatrix = a.FlatAsRow(ProblemPart.A);
        Require.AtMost(ProblemPart.A, States, MaxStates, "rows");
        Require.Size(ProblemPart.A, StateMatrix, States, States, "with a row and a column for each state");
        InputMatrix = b.FlatAsColumn(ProblemPart.B);
        Require.AtMost(ProblemPart.B, Inputs, MaxStates, "columns");
        Require.Size(ProblemPart.B, InputMatrix, States, Inputs, "with a row for each state");
        SampleTime = Require.Positive(ProblemPart.SampleTime, "The sample time", sampleTime);
        StateNames = Names(ProblemPart.StateNames, stateNames, States, "state", 'x');
        InputNames = Names(ProblemPart.InputNames, inputNames, Inputs, "input", 'u');
    }

    private Plant(Plant continuous)
    {
        (SampleTime, StateNames, InputNames) = (continuous.SampleTime, continuous.StateNames, continuous.InputNames);
        _continuousA = continuous.StateMatrix;
        (StateMatrix, _holdIntegral) = MatrixExponential.Sample(continuous.StateMatrix, SampleTime);
        InputMatrix = (_holdIntegral * continuous.InputMatrix).Rounded;
        if (!StateMatrix.IsFinite || !InputMatrix.IsFinite)
        {
            throw new InvalidProblemException(
                ProblemPart.A,
                $"The plant grows past 1e308 within one sample of {SampleTime} s. Check A, or sample faster.");
        }
    }

    /// <summary>The state matrix in discrete time.</summary>
    public Matrix<double> A => StateMatrix.ToMatrix();

    /// <summary>The input matrix in discrete time.</summary>
    public Matrix<double> B => InputMatrix.ToMatrix();

    /// <summary>Seconds per step.</summary>
    public double SampleTime { get; }

    /// <summary>The number of states, n.</summary>
    public int States => StateMatrix.Rows;

    /// <summary>The number of inputs, m.</summary>
    public int Inputs => InputMatrix.Columns;

    /// <summary>A name for each state.</summary>
    public IReadOnlyList<string> StateNames { get; }

    /// <summary>A name for each input.</summary>
    public IReadOnlyList<string> InputNames { get; }

    internal Dense StateMatrix { get; }

    internal Dense InputMatrix { get; }

    internal bool IsSampled => _holdIntegral is not null;

    /// <summary>Samples dx/dt = Ax + Bu with the input held over each step (zero-order hold).</summary>
    /// <inheritdoc cref="Plant(MatrixArgument, MatrixArgument, double, IReadOnlyList{string}, IReadOnlyList{string})"/>
    public static Plant FromContinuous(
        MatrixArgument a,
        MatrixArgument b,
        double sampleTime,
        IReadOnlyList<string>? stateNames = null,
        IReadOnlyList<string>? inputNames = null) => new(new Plant(a, b, sampleTime, stateNames, inputNames));

    /// <summary>
    /// Samples a disturbance matrix G as B was sampled: by zero-order hold if the plant came from continuous time,
    /// and not at all otherwise.
    /// </summary>
    /// <param name="g">A matrix with a row for each state.</param>
    /// <exception cref="InvalidProblemException">G is malformed.</exception>
    public Matrix<double> Discretize(MatrixArgument g)
    {
        ArgumentNullException.ThrowIfNull(g);
        Dense entry = g.FlatAsColumn(ProblemPart.G);
        Require.Size(ProblemPart.G, entry, States, entry.Columns, "with a row for each state");
        return (_holdIntegral is null ? entry : (_holdIntegral * entry).Rounded).ToMatrix();
    }

    /// <summary>
    /// The M for which the mean of x over a step is Mx⁺ + (I − M)x, whatever is held on the plant meanwhile. A plant in
    /// discrete time is taken to move in a straight line.
    /// </summary>
    internal Dense WeightOfStepEnd()
    {
        int n = States;
        if (_continuousA is not null)
        {
            // M = (T ∫e^(At))⁻¹ ∫∫e^(At). The double integral is a corner of the integral for [A, I; 0, 0].
            Dense chain = _continuousA.Beside(Dense.Identity(n)).Resized(2 * n, 2 * n);
            Dense twice = MatrixExponential.Sample(chain, SampleTime).Integral.Rounded.Block(0, n, n, n);
            Dense weight = 1 / SampleTime * _holdIntegral!.Solve(twice).Rounded;
            if (weight.IsFinite)
            {
                return weight;
            }
        }

        return 0.5 * Dense.Identity(n);
    }

    private static string[] Names(ProblemPart part, IReadOnlyList<string>? given, int count, string kind, char letter)
    {
        if (given is not null && given.Count != count)
        {
            throw new InvalidProblemException(
                part, $"There are {given.Count} {kind} names for {count} {kind}s; give one for each.");
        }

        string[] names = new string[count];
        for (int i = 0; i < count; i++)
        {
            names[i] = given is null ? $"{letter}{i + 1}" : given[i];
            if (string.IsNullOrWhiteSpace(names[i]) || Array.IndexOf(names, names[i]) < i)
            {
                throw new InvalidProblemException(
                    part, $"The {kind} name \"{names[i]}\" is blank or used twice; each {kind} needs its own.");
            }
        }

        return names;
    }
}
