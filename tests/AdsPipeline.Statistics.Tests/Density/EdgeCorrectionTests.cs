using AdsPipeline.Statistics.Density;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.Density;

public class EdgeCorrectionTests
{
    [Fact]
    public void Apply_EvenDamageInAnLShapedArea_IsLevelUpToEveryEdge()
    {
        const int Side = 400;
        var kernel = new Kernel(KernelShape.Quartic, 1000, 200);
        float[] inside = [.. Enumerable.Range(0, Side * Side).Select(cell => cell % Side < 300 || cell / Side < 100 ? 1f : 0)];
        int[] cells = [.. Enumerable.Range(0, inside.Length).Where(cell => inside[cell] > 0)];
        var surface =
            DensityEstimator.Estimate([.. cells.Select(cell => At((cell % Side) + 0.5, (cell / Side) + 0.5))], kernel, Side, Side);
        var (level, corner, outside) = (surface[200, 200], surface[0, 0], surface[301, 200]);

        new EdgeCorrection(inside, Side, kernel).Apply(surface, new());

        Assert.True(corner < 0.4 * level);
        Assert.DoesNotContain(cells, cell => Math.Abs(surface[cell % Side, cell / Side] - level) > 1e-6);
        Assert.Equal(outside, surface[301, 200]);
    }
}
