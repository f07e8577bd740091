using System.Reflection;

[assembly: AssemblyTitle("RiskLqr.Esp32")]
[assembly: AssemblyVersion("0.2.0.0")]
