using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Tests.Tabular;

public sealed class RowWriterTests
{
    [Fact]
    public void Write_Csv_KeepsPrecisionAndTellsNullFromEmpty() => Assert.Equal(
        "a,b,c\n0.30000000000000004,true,\n\"x,\"\"y\"\"\",\"\",=1+1\n",
        Write(RowFormat.Csv, [[0.1 + 0.2, true, null], ["x,\"y\"", "", "=1+1"]]));

    [Fact]
    public void Write_CsvForSpreadsheet_DisarmsFormulasButNotNumbers() =>
        Assert.Equal("a,b,c\n'=1+1,'@x,-2\n", Write(RowFormat.Csv, [["=1+1", "@x", -2.0]], forSpreadsheet: true));

    [Fact]
    public void Write_Json_KeepsTypes() => Assert.Equal(
        "[\n  {\"a\": 1.5, \"b\": \"é\\\"\", \"c\": null},\n  {\"a\": [1,2], \"b\": \"0AFF\", \"c\": \"2024-02-01\"}\n]\n",
        Write(RowFormat.Json, [[1.5, "é\"", double.NaN], [new List<int> { 1, 2 }, new byte[] { 10, 255 }, new DateOnly(2024, 2, 1)]]));

    [Fact]
    public void Write_JsonWithoutRows_IsAnEmptyList() => Assert.Equal("[]\n", Write(RowFormat.Json, []));

    [Fact]
    public void Write_Table_AlignsRoundsAndBlanksControlCharacters() => Assert.Equal(
        "a            b  c\n----  --------  -\nx [0  0.333333\ny      1234568  z\n",
        Write(RowFormat.Table, [["x\u001b[0", 1 / 3.0, DBNull.Value], ["y", 1234567.8, "z"]]));

    private static string Write(RowFormat format, object[][] rows, bool forSpreadsheet = false)
    {
        var output = new StringWriter();
        RowWriter.Write(output, format, ["a", "b", "c"], rows, forSpreadsheet);
        return output.ToString();
    }
}
