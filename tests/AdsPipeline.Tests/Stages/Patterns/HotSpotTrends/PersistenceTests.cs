using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Stages.Patterns.HotSpotTrends;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpotTrends;

public class PersistenceTests
{
    [Fact]
    public void Compare_SurveysOnShiftedGrids_NamesEachSpotAndArea()
    {
        // One row of 1 ha cells: a digit is a hot spot's id, a dot a tested cell, and a space an untested one.
        var now = Row(2020, 0, "111..2.. 3...");
        var before = Row(2018, 1, ".11..2.3 ...");
        var first = Row(2017, -1, "...1.........");

        var (change, history) = Persistence.Compare("all", now, [before, first]);

        Assert.Equal(
            new HotSpotChange(2020, "all", 2018, NewHa: 2, PersistentHa: 1, GoneHa: 2, UntestedBeforeHa: 2, UntestedNowHa: 1), change);
        Assert.Equal(
            [
                (HotSpotStatus.Persistent, 2020, 1, 3.0, 3), (HotSpotStatus.New, 2020, 2, 1, 1), (HotSpotStatus.NotCompared, 2020, 3, 1, 1),
                (HotSpotStatus.Gone, 2018, 2, 1, null), (HotSpotStatus.NotCompared, 2018, 3, 1, (int?)null),
            ],
            history.Select(row => (row.Status, row.HotspotYear, row.HotspotId, row.AreaHa, row.SurveysHot)));
    }

    [Fact]
    public void Compare_AGapInTheRun_EndsTheCount()
    {
        var history = Persistence.Compare("all", Row(4, 0, "1.2"), [Row(3, 0, "1.2"), Row(2, 0, "..1"), Row(1, 0, "1.2")]).History;

        Assert.Equal([2, 4], history.Select(row => row.SurveysHot));
    }

    [Fact]
    public void Compare_FirstSurvey_CallsNothingNew()
    {
        var (change, history) = Persistence.Compare("all", Row(2020, 0, ".1."), []);

        Assert.Null(change);
        Assert.Equal(HotSpotStatus.NotCompared, Assert.Single(history).Status);
    }

    private static TestedYear Row(int year, int firstColumn, string cells) => new(
        year, new Grid(firstColumn * 100, 0, 100, cells.Length, 1),
        [.. cells.Index().Where(cell => char.IsDigit(cell.Item)).Select(cell => new HotCell(cell.Index, cell.Item - '0'))],
        new(() => CellMask.OfPositive([.. cells.Select(cell => cell == ' ' ? 0f : 1)])));
}
