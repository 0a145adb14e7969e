using AdsPipeline.Model.Surfaces;
using AdsPipeline.Statistics;

namespace AdsPipeline.Tests.Stages.Patterns.HotSpots;

public class CellMaskTests
{
    [Fact]
    public void Count_EveryRange_EqualsAPlainCount()
    {
        var random = new RandomSource(1);
        float[] values =
            [.. Enumerable.Range(0, 203).Select(_ => (float[])[0, float.NaN, 0.5f, 2]).Select(choices => choices[random.NextIndex(4)])];

        var mask = CellMask.OfPositive(values);

        Assert.Equal(values.Select(value => value > 0), Enumerable.Range(0, values.Length).Select(mask.Contains));
        Assert.Empty(
            from end in Enumerable.Range(0, values.Length + 1)
            from first in Enumerable.Range(0, end + 1)
            where mask.Count(first, end) != values[first..end].Count(value => value > 0)
            select (first, end));
    }
}
