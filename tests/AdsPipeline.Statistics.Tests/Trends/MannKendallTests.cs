using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Statistics.Tests.Trends;

public class MannKendallTests
{
    // From bench/peers/trend_spdep.R.
    [Fact]
    public void Z_ManyTies_EqualsR() =>
        Assert.Equal(1.951949, MannKendall.Z([0, 0, 0, 2, 0, 1, 1, 3, 2, 2, 5, 0]).Value, 1e-6);

    [Fact]
    public void Z_ASteadyFall_HasTheClosedForm() =>
        Assert.Equal(-9 / Math.Sqrt(5 * 4 * 15 / 18.0), MannKendall.Z([5, 4, 3, 2, 1]).Value, 1e-12);

    [Fact]
    public void Z_NothingChanges_IsUndefined()
    {
        Assert.Null(MannKendall.Z([2, 2, 2, 2]));
        Assert.Null(MannKendall.Z([2]));
    }
}
