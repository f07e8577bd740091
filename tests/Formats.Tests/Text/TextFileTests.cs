using System.Text;
using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

public sealed class TextFileTests : IDisposable
{
    private const string Content = "Böe [m/s];é€\n1;2\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("utf-32BE", true)]
    [InlineData("windows-1252", false)]
    public void Every_encoding_gives_the_same_text(string name, bool hasMark)
    {
        Encoding encoding = TextEncodings.Named(name);
        string path = Write([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Content)]);

        Assert.Equal(Content, TextFile.ReadAll(path, "log", int.MaxValue));
    }

    [Fact]
    public void A_legacy_byte_far_into_the_file_is_decoded()
    {
        string text = new string('1', 200_000) + "°C";

        Assert.Equal(text, TextFile.ReadAll(Write(Encoding.Latin1.GetBytes(text)), "log", int.MaxValue));
    }

    [Fact]
    public void A_named_code_page_is_used()
    {
        string path = Write(TextEncodings.Named("1251").GetBytes("ветер"));
        using StreamReader reader = TextFile.Open(path, "log", "cp1251");

        Assert.Equal("ветер", reader.ReadToEnd());
    }

    [Theory]
    [InlineData("a\r\nb\r\n")]
    [InlineData("a\rb\r")]
    [InlineData("a\nb\n\x1A")]
    [InlineData("a\nb\n\0\0\0\0\0\0\0\0\0\0\0\0")]
    public void Line_endings_and_end_marks_are_normalised(string text) =>
        Assert.Equal("a\nb\n", TextFile.ReadAll(_folder.Write("file", text), "log", int.MaxValue));

    [Theory]
    [InlineData("PK\x03\x04", "Save it as CSV")]
    [InlineData("MATLAB 5.0 MAT-file", "writematrix")]
    [InlineData("\x01\x02\x03\x04\x05", "binary data")]
    public void A_binary_file_is_refused_with_advice(string start, string advice) =>
        Assert.Contains(advice, Refusal(_folder.Write("file", start)));

    [Fact]
    public void A_missing_file_is_named() => Assert.Contains("x.csv does not exist", Refusal(_folder.PathOf("x.csv")));

    [Fact]
    public void A_folder_is_refused() => Assert.Contains("is a folder", Refusal(_folder.Root));

    [Fact]
    public void The_size_limit_is_inclusive()
    {
        Assert.Equal(1024, TextFile.ReadAll(_folder.Write("fits", new string('1', 1024)), "log", 1024).Length);
        Assert.Contains("limit of 1 kB", Refusal(_folder.Write("large", new string('1', 1025))));
    }

    private static string Refusal(string path) =>
        Assert.ThrowsAny<RefusalException>(() => TextFile.ReadAll(path, "log", 1024)).Message;

    private string Write(byte[] bytes)
    {
        File.WriteAllBytes(_folder.PathOf("file"), bytes);
        return _folder.PathOf("file");
    }
}
