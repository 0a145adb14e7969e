using AdsPipeline.Model.Landscape;

namespace AdsPipeline.Tests.Stages.Patterns.Landscape;

public class TerrainTests
{
    [Theory]
    [InlineData(0, -1, 0)]
    [InlineData(-1, 0, 90)]
    [InlineData(-2, 2, 135)]
    [InlineData(0, 3, 180)]
    [InlineData(1, -1, 315)]
    [InlineData(0, 0, float.NaN)]
    public void Aspects_PointDownAPlane(float riseEastward, float riseNorthward, float aspect)
    {
        float[] heights = [.. Enumerable.Range(0, 20).Select(cell => 1000 + (riseEastward * (cell % 5)) - (riseNorthward * (cell / 5)))];
        Assert.Equal(Enumerable.Repeat(aspect, 6), Terrain.Aspects(heights, 5));
    }
}
