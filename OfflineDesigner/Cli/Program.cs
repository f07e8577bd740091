using RiskLqr.Cli;

using var interruption = new Interruption();
return Tool.Run(args, Terminal.OfThisProcess(), interruption.Token);
