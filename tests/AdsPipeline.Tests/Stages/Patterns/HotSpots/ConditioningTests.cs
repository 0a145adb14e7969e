using AdsPipeline.Geo.Grids;
using AdsPipeline.Stages.Patterns.HotSpots;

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

        Assert.Equal(1, Conditioning.OnForest(values, null, new Grid(0, 0, 200, 10, 10)).Risk?.CellsAtRisk);
    }
}
