using AdsPipeline.Stages.Patterns.Autocorrelation;
using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Tests.Stages.Patterns.Autocorrelation;

public class LocalPatternTests
{
    [Fact]
    public void Of_RareDamageMakesNoEmptyPlaceHotOrCold()
    {
        // Beside the speck at 100 the damage is in the upper tail, and still far below the mean.
        var values = new double[400];
        (values[100], values[200], values[201]) = (0.001, 500, 500);
        var sites = LocalPattern.Of(values, Neighbours.Chain(400), new(), new(1));
        Assert.InRange(sites[99].P.Value, 0, 0.05);
        Assert.Equal(
            [
                (199, LocalCluster.LowHigh, LocalSpot.NotSignificant), (200, LocalCluster.HighHigh, LocalSpot.Hot),
                (201, LocalCluster.HighHigh, LocalSpot.Hot), (202, LocalCluster.LowHigh, LocalSpot.NotSignificant),
            ],
            sites.Where(site => site.Cluster != LocalCluster.NotSignificant || site.Spot != LocalSpot.NotSignificant)
                .Select(site => (site.Site, site.Cluster.Value, site.Spot.Value)));
        Assert.All(LocalPattern.Of(values, Neighbours.Chain(400), new() { Fdr = true }, new(1)), site =>
            Assert.Equal(LocalCluster.NotSignificant, site.Cluster));
    }

    [Fact]
    public void Of_GapInWidespreadDamageIsCold()
    {
        double[] values = [.. Enumerable.Range(0, 100).Select(site => site is >= 50 and <= 52 ? 0.0 : 10 + (site % 3))];
        var middle = LocalPattern.Of(values, Neighbours.Chain(100), new(), new(1))[51];
        Assert.Equal((LocalCluster.LowLow, LocalSpot.Cold), (middle.Cluster, middle.Spot));
    }
}
