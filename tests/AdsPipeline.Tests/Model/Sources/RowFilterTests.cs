using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Sources;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Model.Sources;

public sealed class RowFilterTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("trees > 9", "FTF")]
    [InlineData("\"Crew name\" = 'O''Neil; select' OR Trees IS NULL", "TFT")]
    [InlineData("lower(\"crew name\") LIKE 'b%' AND trees IN (1200, 3)", "FTF")]
    [InlineData("year(flown) = 2019 AND flown >= '2019-07-15'", "TFF")]
    [InlineData("extract(month FROM flown) = 8", "FTF")]
    public void Test_Condition_PicksItsRows(string condition, string expected) =>
        Assert.Equal(expected, string.Concat(Test(condition).Select(isKept => isKept ? 'T' : 'F')));

    [Theory]
    [InlineData("1=1; DROP TABLE cells")]
    [InlineData("1=1) OR (1=1")]
    [InlineData("1=1 --")]
    [InlineData("1=1 /* */")]
    [InlineData("trees IN (SELECT 1 FROM 'OTHER')")]
    [InlineData("EXISTS (FROM read_csv('OTHER'))")]
    [InlineData("'a' = E'\\''); COPY cells TO 'OTHER'; --'")]
    [InlineData("'a' = $$'$$); COPY cells TO 'OTHER'; --'")]
    [InlineData("'open = 1")]
    [InlineData("length(read_text('OTHER')) > 0")]
    [InlineData("tres > 1")]
    [InlineData("\"Crew name\" = 5")]
    public void Test_AnythingButAConditionOnItsFields_IsRefusedAndTouchesNoFile(string condition)
    {
        File.WriteAllText(folder["other.csv"], "a\n1\n");
        var error = Assert.Throws<InputException>(() => Test(condition.Replace("OTHER", folder["other.csv"])));
        Assert.Contains("filter", error.Message);
        Assert.Equal("a\n1\n", File.ReadAllText(folder["other.csv"]));
    }

    private bool[] Test(string condition)
    {
        File.WriteAllText(
            folder["a.csv"],
            "x,y,trees,Crew name,flown\n0,0,9,O'Neil; select,2019/07/15\n0,0,\"1,200\",Bo,2020-08-01\n0,0,NA,,\n");
        var part = new SourcePart(folder["a.csv"], "a.csv");
        var layer = TableLayer.Read(TableFile.Read(part.Name, part.Path), "a", part, GeometryColumns.Usual, null);
        return new RowFilter(condition, "damage[0]").Test(layer, "a.csv", []);
    }
}
