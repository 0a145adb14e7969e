using AdsPipeline.Report.Answers;

namespace AdsPipeline.Tests.Report;

public sealed class WordingTests
{
    [Theory]
    [InlineData(0, "0%")]
    [InlineData(0.0001, "under 0.1%")]
    [InlineData(0.0688, "6.9%")]
    [InlineData(0.0996, "10%")]
    [InlineData(0.996, "99.6%")]
    [InlineData(0.99999, "over 99.9%")]
    [InlineData(1, "100%")]
    public void Percent_NeverRoundsAPartToNothingOrAll(double share, string expected) => Assert.Equal(expected, Wording.Percent(share));

    [Theory]
    [InlineData(0, "0 acres")]
    [InlineData(0.001, "under 0.1 acres")]
    [InlineData(1, "2.5 acres")]
    [InlineData(10_000, "24,711 acres")]
    public void Area_InAcres(double hectares, string expected) => Assert.Equal(expected, new Wording(AreaUnit.Acres).Area(hectares));
}
