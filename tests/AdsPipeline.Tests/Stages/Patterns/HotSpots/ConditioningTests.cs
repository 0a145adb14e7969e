using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.Patterns.HotSpots;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpots;

public class ConditioningTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(57)]
    [InlineData(99)]
    public void OnForest_OneCellAmongNoData_IsAtRisk(int cell)
    {
        float[] values = [.. Enumerable.Range(0, 100).Select(index => index == cell ? 0.5f : float.NaN)];
        var grid = new Grid(0, 0, 200, 10, 10);
        using var folder = new TempFolder();
        GeoTiff.Write<float>(folder["shares.tif"], grid, null, new("share"), values);

        Assert.Equal([(cell, 0.5f)], Conditioning.OnForest(folder["shares.tif"], null, grid).Risk.Cells());
    }
}
