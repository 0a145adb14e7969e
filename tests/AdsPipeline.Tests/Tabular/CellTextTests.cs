using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Tests.Tabular;

public sealed class CellTextTests
{
    [Theory]
    [InlineData(2018L)]
    [InlineData(2018.0)]
    [InlineData("2,018")]
    [InlineData("2.018")]
    [InlineData("2\u00A0018")]
    [InlineData(" 2018.0 ")]
    [InlineData("2018/07/15 20:19:00.2015+00")]
    [InlineData("2018-07-15T00:00:00Z")]
    [InlineData("2018-07")]
    [InlineData("7/15/2018 1:05 PM")]
    [InlineData("15.07.2018")]
    [InlineData("Sun Jul 15 12:00:00 2018")]
    [InlineData(20180715L)]
    [InlineData(7152018L)]
    [InlineData("15072018")]
    [InlineData("20180715103000")]
    [InlineData(1531612800000L)]
    public void Year_AsPeopleAndProgramsWriteIt_IsRead(object cell) =>
        Assert.Equal(new Reading<int>(2018), CellText.Year(cell));

    [Theory]
    [InlineData("18", "four digits")]
    [InlineData("7/15/18", "four digits")]
    [InlineData(43296L, "four digits")]
    [InlineData(2018.5, "four digits")]
    [InlineData("2018-2019", "could mean 2018 or 2019")]
    [InlineData("2018/19", "could mean 2018 or 2019")]
    public void Year_Unclear_NamesTheProblem(object cell, string problem)
    {
        Assert.Null(CellText.Year(cell).Value);
        Assert.Contains(problem, CellText.Year(cell).Problem);
    }

    [Theory]
    [InlineData("")]
    [InlineData(0L)]
    [InlineData("-1")]
    [InlineData("<Null>")]
    [InlineData("1899/12/30")]
    public void Year_MarkOfNoData_IsEmpty(object cell) => Assert.Equal(default, CellText.Year(cell));

    [Theory]
    [InlineData("1,200", 1200)]
    [InlineData("1 200", 1200)]
    [InlineData("3,5", 3.5)]
    [InlineData("2-5", 3.5)]
    [InlineData("6 \u2013 15", 10.5)]
    [InlineData("1,000 to 2,000", 1500)]
    [InlineData(">30", 31)]
    [InlineData("30+", 30)]
    public void Count_Typed_IsRead(string cell, double count) =>
        Assert.Equal(new Reading<double>(count), CellText.Count(cell));

    [Theory]
    [InlineData("1.200", "could mean 1.2 or 1200")]
    [InlineData("5-2", "not a number")]
    [InlineData("5-Feb", "not a number")]
    [InlineData("2024-02-05", "not a number")]
    public void Count_Unclear_NamesTheProblem(string cell, string problem) =>
        Assert.Contains(problem, CellText.Count(cell).Problem);

    [Theory]
    [InlineData("12 %", 12)]
    [InlineData("Light (4-10%)", 7)]
    [InlineData("Very Severe (>50%)", 75)]
    public void Percent_Typed_IsRead(string cell, double percent) =>
        Assert.Equal(percent, CellText.Percent(cell).Value);

    [Theory]
    [InlineData("Surveyed", true)]
    [InlineData("Not Surveyed", false)]
    [InlineData("un-surveyed", false)]
    [InlineData("0.0", false)]
    [InlineData("partly", null)]
    [InlineData("-1", null)]
    public void YesOrNo_WithASubject_ReadsItsDenial(string cell, bool? expected)
    {
        var reading = CellText.YesOrNo(cell, "surveyed");
        Assert.Equal((expected, expected is null), (reading.Value, reading.Problem is not null));
    }

    [Theory]
    [InlineData("for\u00EAt\u00A0dense")]
    [InlineData("fore\u0302t dense")]
    [InlineData("\uFEFFfor\u00EAt  dense\u200B")]
    public void Text_ThatLooksTheSame_IsTheSame(string cell) => Assert.Equal("for\u00EAt dense", CellText.Text(cell));
}
