using AdsPipeline.Statistics.Autocorrelation;

namespace AdsPipeline.Statistics.Tests.Autocorrelation;

/// <summary>Reference values are from spdep 1.2-7 with style "B" weights: localmoran, and localG with include.self.</summary>
public class LocalAssociationTests
{
    private static readonly double[] Strips = [0, 0, 3.5, 12, 40, 22.5, 0, 0, 1, 0, 7, 0];

    [Fact]
    public void Of_MatchesSpdepAlongAChain()
    {
        var local = LocalAssociation.Of(Strips, Neighbours.Chain(12), 9, new(1));
        AssertClose(
            [0.3633684, 0.5492778, 0.0605286, 0.9973470, 4.6844846, 2.7843176, -0.4140709, 0.6760342, 0.6253316, 0.3211162, 0.0169009,
                0.0084504],
            local.Select(site => site.MoranI));
        AssertClose(
            [0.6402685, 0.7408132, 0.1808560, 1.8171551, 2.8330005, 1.8538666, -0.4189618, 0.8934151, 0.9392022, 0.4661296, 0.8621724,
                0.0670048],
            local.Select(site => site.MoranZ.Value));
        AssertClose(
            [-0.8940976, -0.9663697, -0.3221232, 1.8253651, 2.8454220, 2.2011755, 0.0536872, -1.1005878, -1.1005878, -0.7247773, -0.7784645,
                -0.4574453],
            local.Select(site => site.GiStar.Value));
        Assert.Equal([Quadrant.HighHigh, Quadrant.LowHigh, Quadrant.LowLow], local[5..8].Select(site => site.Quadrant));
    }

    [Fact]
    public void Of_MatchesSpdepOnAGridWithUnflownCells()
    {
        double?[] grid = [0, 0, 2, 9, 14, 0, 1, null, 20, 31, 0, 0, 4, null, 6, 5, 0, 0, 0, 0];
        var flown = grid.Index().Where(cell => cell.Item is not null).ToList();
        var neighbours = Neighbours.Queen([.. flown.Select(cell => (cell.Index % 5, cell.Index / 5))]);
        var local = LocalAssociation.Of([.. flown.Select(cell => cell.Item.Value)], neighbours, 9, new(1));
        AssertClose(
            [1.0551209, 1.2841394, -0.4281650, 2.6075747, 5.7183499, 1.8076102, 1.7631579, 7.5768137, 10.6474040, 1.4395448, 1.8975818,
                0.1546942, 0.3911807, 0.0245377, 1.2187055, 1.2105263, 0.7688478, 0.3108108],
            local.Select(site => site.MoranI));
        AssertClose(
            [1.1090577, 1.2199348, -0.5731875, 3.0909446, 3.4455793, 1.5871104, 1.7674848, 2.5862294, 3.4096121, 1.2825858, 1.5722020,
                0.5779237, 1.9909693, 1.1051908, 1.0998711, 1.1545124, 0.7619782, 0.4154629],
            local.Select(site => site.MoranZ.Value));
        AssertClose(
            [-1.2857183, -1.3843349, 0.3955243, 3.0960002, 3.5412357, -1.7300028, -1.8748074, 2.8320106, 3.3414980, -1.4384293, -1.7088408,
                -0.6077545, 1.9298856, -1.0212277, -1.2634852, -1.3229604, -0.9547137, -0.6884539],
            local.Select(site => site.GiStar.Value));
    }

    [Fact]
    public void Of_PValuesAgreeWithEveryPairOfNeighboursListed()
    {
        var local = LocalAssociation.Of(Strips, Neighbours.Chain(12), 100_000, new(1));
        for (var site = 1; site < 11; site++)
        {
            double[] others = [.. Strips[..site], .. Strips[(site + 1)..]];
            var sums = others.SelectMany((first, at) => others[..at].Select(second => first + second)).ToList();
            var observed = Strips[site - 1] + Strips[site + 1];
            // Four standard errors of a share at 100,000 draws.
            Assert.Equal(sums.Average(sum => sum >= observed ? 1.0 : 0), local[site].Test.PValue(Tail.Greater), 0.0064);
            Assert.Equal(sums.Average(sum => sum <= observed ? 1.0 : 0), local[site].Test.PValue(Tail.Less), 0.0064);
        }
    }

    [Fact]
    public void Of_TiesLeaveEmptyCellsFarFromSignificant()
    {
        var values = new double[400];
        (values[0], values[1]) = (0.1, 17.3);
        var local = LocalAssociation.Of(values, Square(20), 999, new(1));
        Assert.All(local[40..], site => Assert.Equal(1, site.Test.PValue(Tail.TwoSided)));
    }

    [Fact]
    public void Of_RejectsAtTheNominalRateOnNoise()
    {
        var random = new RandomSource(1);
        var rate = Enumerable.Range(0, 50).Average(_ =>
            LocalAssociation.Of([.. Enumerable.Range(0, 400).Select(_ => Math.Exp(random.NextNormal()))], Square(20), 999, random)
                .Average(site => site.Test.PValue(Tail.TwoSided) <= 0.05 ? 1.0 : 0));
        Assert.InRange(rate, 0.04, 0.06);
    }

    [Fact]
    public void Of_UndefinedValuesAreNull()
    {
        Assert.All(LocalAssociation.Of([2, 2, 2], Neighbours.Chain(3), 9, new(1)), Assert.Null);
        Assert.All(LocalAssociation.Of([1, 2], Neighbours.Queen([(0, 0), (5, 5)]), 9, new(1)), Assert.Null);
        var middle = LocalAssociation.Of([1, 5, 2], Neighbours.Chain(3), 9, new(1))[1];
        Assert.Equal((null, null, 1), (middle.MoranZ, middle.GiStar, middle.Test.PValue(Tail.TwoSided)));
        Assert.Null(LocalAssociation.Of([0, 0, 9, 0, 0], Neighbours.Chain(5), 9, new(1))[2].MoranZ);
    }

    private static Neighbours Square(int side) =>
        Neighbours.Queen([.. Enumerable.Range(0, side * side).Select(at => (at % side, at / side))]);

    private static void AssertClose(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) < 1e-7);
}
