using AdsPipeline.Model.Plans;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.SurveyDesign.Coverage;

public sealed class TransectTableTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("year,agent,transect_id,footprint_ha\n2020,fir,7,2.5\n2020,pine,7,1\n2020,pine,3,4\n2020,fir,3,0")]
    [InlineData("Year;Transect;Area (ha);fir;pine\n2020;3;900;0;4\n2020;7;900;2,5;1")]
    [InlineData("year,flight_order,transect_id,weight,kept,fir,pine\n2020,1,3,5,false,0,4\n2020,2,7,5,false,2.5,1")]
    public void Series_RowsOrColumnsForAgents_GiveTheSameValues(string text)
    {
        var table = Read(text);
        var series = table.Series(2020, table.Frame().Ids, MissingRows.Unflown);
        Assert.Equal([3, 7], table.Frame().Ids);
        Assert.Equal(["fir", "pine"], series.Damage.Keys);
        Assert.Equal([[0, 2.5], [4, 1]], series.Damage.Values);
        Assert.Empty(table.Assumptions);
    }

    [Fact]
    public void Series_MissingRowsAndCells_AreUnflownUnlessToldOtherwise()
    {
        var table = Read("transect_id,footprint_ha,surveyed_share\n1,5,\n2,,\n3,0,0");
        Assert.Equal([5, double.NaN, double.NaN, double.NaN], table.Series(0, [1, 2, 3, 4], MissingRows.Unflown).Damage["all"]);
        Assert.Contains("--missing zero", Assert.Single(table.Assumptions));
        Assert.Equal([5, double.NaN, double.NaN, 0], table.Series(0, [1, 2, 3, 4], MissingRows.Zero).Damage["all"]);
    }

    [Fact]
    public void Frame_TransectWithoutForest_LeavesIt() =>
        Assert.Equal([20, 5], Read("transect_id,forest_ha,value\n1,20,1\n2,0,1\n3,5,1").Frame().Sizes);

    [Theory]
    [InlineData("transect_id,value\n1,2\n1,3", "already has a value")]
    [InlineData("transect_id,value\n1,-1", "negative")]
    [InlineData("transect_id,year,value\n1,94,1", "four digits")]
    [InlineData("transect_id,year,forest_ha,value\n1,2020,5,1\n1,2021,6,1", "one value for all years")]
    [InlineData("transect_id,forest_ha,value\n1,5,1\n2,,1", "transect 2 has no forest_ha")]
    [InlineData("transect_id,forest_ha\n1,5", "has no damage")]
    [InlineData("transect_id,value\n", "no rows")]
    public void Frame_BadTable_IsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text).Frame()).Message);

    public void Dispose() => folder.Dispose();

    private TransectTable Read(string text)
    {
        File.WriteAllText(folder["values.csv"], text);
        return new TransectTable(folder["values.csv"]);
    }
}
