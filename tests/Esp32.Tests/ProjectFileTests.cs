using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;

namespace RiskLqr.Esp32.Tests;

/// <summary>Each .nfproj has an SDK-style twin. MSBuild evaluates both, which needs no package.</summary>
public sealed class ProjectFileTests
{
    private const string Firmware = "Firmware/Esp32/RiskLqr.Esp32.nfproj";
    private const string DeviceTests = "tests/Device/NFUnitTest.nfproj";

    [Theory]
    [InlineData(Firmware, "Firmware/Image/RiskLqr.Image.csproj")]
    [InlineData(DeviceTests, "tests/Device.Image/RiskLqr.Device.Image.csproj")]
    public async Task The_twins_have_the_same_name_sources_and_packages(string nfprojPath, string twinPath)
    {
        Project nfproj = await Project.Evaluate(nfprojPath), twin = await Project.Evaluate(twinPath);

        Assert.Equal(twin.Property("AssemblyName"), nfproj.Property("AssemblyName"));
        Assert.Equal(twin.Property("OutputType"), nfproj.Property("OutputType"));

        string[] sources = twin.Items("Compile", "FullPath"), listed = nfproj.Items("Compile", "FullPath");
        Assert.NotEmpty(sources);
        Assert.True(
            sources.Order().SequenceEqual(listed.Order()),
            $"In {nfprojPath}, add [{string.Join(", ", sources.Except(listed))}] "
                + $"and remove [{string.Join(", ", listed.Except(sources))}].");

        (string Id, string Version, string File)[] libraries =
        [
            ("nanoFramework.CoreLibrary", twin.Property("NanoCoreLibraryVersion"), "mscorlib.dll"),
            .. twin.Items("NanoPackage", "Identity")
                .Zip(twin.Items("NanoPackage", "Version"), twin.Items("NanoPackage", "File")),
        ];
        Assert.Equal(
            libraries.Select(library => $"../../packages/{library.Id}.{library.Version}/lib/{library.File}").Order(),
            nfproj.Items("Reference", "HintPath").Select(path => path.Replace('\\', '/')).Order());
        Assert.Equal(
            libraries.Select(library => $"{library.Id} {library.Version}").Distinct().Order(),
            XDocument.Load(Repository.PathOf($"{nfprojPath}/../packages.config")).Descendants("package")
                .Select(package => $"{package.Attribute("id")?.Value} {package.Attribute("version")?.Value}").Order());
    }

    [Fact]
    public async Task Flash_looks_for_the_image_where_it_is_built()
    {
        Project image = await Project.Evaluate("Firmware/Image/RiskLqr.Image.csproj");

        Assert.Equal(
            Repository.PathOf(BoardLink.FirmwareImage.BuiltPath),
            Path.ChangeExtension(Path.GetFullPath(image.Property("TargetPath")), "bin"));
    }

    [Theory]
    [InlineData(Firmware)]
    [InlineData(DeviceTests)]
    public void Only_the_device_configuration_builds_an_nfproj(string path)
    {
        string guid = XDocument.Load(Repository.PathOf(path)).Descendants()
            .Single(element => element.Name.LocalName == "ProjectGuid").Value;

        IEnumerable<string> builds = System.IO.File.ReadLines(Repository.PathOf("RiskLqrFirmware.sln"))
            .Where(line => line.Contains(guid) && line.Contains(".Build.0"));

        Assert.Contains(".Device|", Assert.Single(builds));
    }

    private sealed record Project(JsonElement Evaluated)
    {
        public static async Task<Project> Evaluate(string path)
        {
            string[] arguments =
            [
                "msbuild", Repository.PathOf(path), "-nodeReuse:false", "-p:Configuration=Release",
                "-getItem:Compile,Reference,NanoPackage",
                "-getProperty:AssemblyName,OutputType,TargetPath,NanoCoreLibraryVersion",
            ];
            string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
            using var process = Process.Start(new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true })!;
            return new Project(JsonDocument.Parse(await process.StandardOutput.ReadToEndAsync()).RootElement);
        }

        public string Property(string name) => Evaluated.GetProperty("Properties").GetProperty(name).GetString()!;

        public string[] Items(string kind, string metadata) =>
        [
            .. Evaluated.GetProperty("Items").GetProperty(kind).EnumerateArray()
                .Select(item => item.GetProperty(metadata).GetString()!),
        ];
    }
}
