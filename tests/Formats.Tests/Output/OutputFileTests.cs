using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_old_content_stays_until_the_commit()
    {
        string path = _folder.Write("out.csv", "old");
        using OutputFile file = OutputFile.Create(path);
        file.Text.WriteLine("new");
        file.Text.Flush();
        Assert.Equal("old", File.ReadAllText(path));

        file.Commit();

        Assert.Equal("new\n"u8, File.ReadAllBytes(path));
    }

    [Fact]
    public void A_file_that_is_never_committed_leaves_nothing()
    {
        using (OutputFile file = OutputFile.Create(_folder.PathOf("out.csv")))
        {
            file.Text.Write("half");
        }

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void An_input_is_not_replaced_under_another_spelling()
    {
        string input = _folder.Write("in.toml", "mine");

        Assert.ThrowsAny<RefusalException>(() => OutputFile.Create(_folder.PathOf("./x/../in.toml"), input));
        Assert.Equal("mine", File.ReadAllText(input));
    }

    [SkippableFact]
    public void An_input_is_not_replaced_through_a_link()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        string input = _folder.Write("in.toml", "mine");
        Directory.CreateSymbolicLink(_folder.PathOf("here"), _folder.Root);
        File.CreateSymbolicLink(_folder.PathOf("alias"), "in.toml");

        Assert.ThrowsAny<RefusalException>(() => OutputFile.Create(_folder.PathOf("here/alias"), input));
        Assert.Equal("mine", File.ReadAllText(input));
    }

    [Fact]
    public void A_private_file_stays_private()
    {
        string path = _folder.Write("out.csv", "old");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            using OutputFile file = OutputFile.Create(path);
            file.Commit();
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
        }
    }

    [SkippableFact]
    public void The_name_of_a_port_is_refused()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no /dev.");

        Assert.Contains(
            "board's port", Assert.ThrowsAny<RefusalException>(
                () => OutputFile.RefuseToReplace("/dev/ttyNone")).Message);
    }

    [Theory]
    [InlineData("", "not of a folder")]
    [InlineData("absent/out.csv", "its folder does not exist")]
    public void A_path_that_cannot_be_written_is_refused_at_the_start(string name, string phrase) =>
        Assert.Contains(
            phrase, Assert.ThrowsAny<RefusalException>(() => OutputFile.Create(_folder.PathOf(name))).Message);
}
