using RiskLqr.Messages;

namespace RiskLqr.Formats.Tests;

public sealed class MatrixFileTests : IDisposable
{
    private const string Octave = "# Created by Octave 8.4.0\n# name: A\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1,0.5\n0,-2\n")]
    [InlineData("1,0.5\r\n0,-2")]
    [InlineData("   1.0000000e+00   5.0000000e-01\n   0.0000000e+00  -2.0000000e+00\n")]
    [InlineData("   1.0000000e+00\t   5.0000000e-01\t\n   0.0000000e+00\t  -2.0000000e+00\t\n")]
    [InlineData(Octave + "# type: matrix\n# rows: 2\n# columns: 2\n 1 0.5\n 0 -2\n\n\n")]
    [InlineData(Octave + "# type: sparse matrix\n# nnz: 3\n# rows: 2\n# columns: 2\n1 1 1\n1 2 0.5\n2 2 -2\n")]
    [InlineData("# A, sampled\n1.000000000000000000e+00 5.0e-01\n0.000000000000000000e+00 -2.0e+00\n")]
    [InlineData("\uFEFF1;0,5\r\n0;-2\r\n;\r\n")]
    [InlineData("1\t0,5\n0\t-2\n")]
    [InlineData("1,\"0,5\"\n0,-2\n")]
    [InlineData(",,,\n,1,0.5,\n,0,-2,\n")]
    [InlineData("Plant A\nx,v\n1,0.5\n0,-2\n")]
    [InlineData(",x,v\nx,1,0.5\nv,0,-2\n")]
    [InlineData(",0,1\n0,1.0,0.5\n1,0.0,-2.0\n")]
    [InlineData(",x,v\n0,1.0,0.5\n1,0.0,-2.0\n")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",1,0.5\n\"2\",0,-2\n")]
    [InlineData(";1;2\n1;1;0,5\n2;0;-2\n")]
    [InlineData("[[ 1.   0.5]\n [ 0.  -2. ]]\n")]
    [InlineData("[[1, 0.5],\n [0, -2]]\n")]
    [InlineData("```csv\n1,0.5\n0,-2\n```\n")]
    public void Each_tool_gives_the_same_matrix(string text) => Assert.Equal([[1, 0.5], [0, -2]], Read(text));

    [Theory]
    [InlineData("1,0\n0,1\n")]
    [InlineData("# identity\n1,0\n0,1\n")]
    [InlineData("1 0\n0 1\n")]
    [InlineData(Octave + "# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n1\n")]
    public void Whole_numbers_are_not_taken_for_fractions(string text) => Assert.Equal([[1, 0], [0, 1]], Read(text));

    [Theory]
    [InlineData("0.25\n1\n")]
    [InlineData("0,25\n1\n")]
    public void A_column_stays_a_column(string text) => Assert.Equal([[0.25], [1]], Read(text));

    [Fact]
    public void A_scalar_is_one_by_one() => Assert.Equal([[2.5]], Read(Octave + "# type: scalar\n2.5\n"));

    [Theory]
    [InlineData("1,0.5\n0\n", "line 2")]
    [InlineData("1,0.5\n0,\n", "line 2, column 2: the cell is empty")]
    [InlineData("1,NaN\n0,2\n", "line 1, column 2: 'NaN'")]
    [InlineData("NaN,NaN\n0.5,2\n", "line 1, column 1: 'NaN'")]
    [InlineData("l,0.5\n0,2\n", "line 1, column 1: 'l'")]
    [InlineData("1+2i,0.5\n3-1i,2\n", "'1+2i' is not a finite real number")]
    [InlineData("1+2i,1-2i\n3.5,2\n", "'1+2i' is not a finite real number")]
    [InlineData("1,0.5\nB,\n0,2\n", "line 2")]
    [InlineData("0,125\n0,5\n", "decimal = \"comma\"")]
    [InlineData("1.0e+03 *\n\n 1.5 2\n 3 4\n", "line 1")]
    [InlineData("[[1 2 3]]\n[[1 2\n 3 4 5]]\n", "line 2")]
    [InlineData(Octave + "# type: matrix\n# rows: 2\n# columns: 2\n 1 0.5\n", "2×2")]
    [InlineData(Octave + "# type: scalar\n1\n# name: B\n# type: scalar\n2\n", "several variables (A, B)")]
    [InlineData(Octave + "# type: double_range\n# base, limit, increment\n1 3 1\n", "'double_range'")]
    [InlineData("", "is empty")]
    public void A_doubtful_matrix_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<RefusalException>(() => Read(text)).Message);

    [Fact]
    public void Options_settle_a_doubtful_matrix()
    {
        string path = _folder.Write("B.csv", "0,125\n0,5\n");

        Assert.Equal([[0.125], [0.5]], MatrixFile.Read(path, LogOptions.Detect.With(decimalMark: "comma")));
        Assert.Equal([[0, 125], [0, 5]], MatrixFile.Read(path, LogOptions.Detect.With(separator: "comma")));
    }

    private double[][] Read(string text) => MatrixFile.Read(_folder.Write("matrix.txt", text), LogOptions.Detect);
}
