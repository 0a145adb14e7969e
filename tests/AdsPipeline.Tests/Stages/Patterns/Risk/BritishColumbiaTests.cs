using AdsPipeline.Stages.Patterns.Risk;

namespace AdsPipeline.Tests.Stages.Patterns.Risk;

public class BritishColumbiaTests
{
    [Theory]
    [InlineData("Houston", -126.6, 54.4, true)]
    [InlineData("Victoria", -123.4, 48.4, true)]
    [InlineData("Cranbrook", -115.8, 49.5, true)]
    [InlineData("Fort Nelson", -122.7, 58.8, true)]
    [InlineData("Hinton", -117.6, 53.4, false)]
    [InlineData("Winthrop", -120.2, 48.5, false)]
    [InlineData("Juneau", -134.4, 58.3, false)]
    public void Holds_KnowsTheProvince(string town, double longitude, double latitude, bool inside) =>
        Assert.True(inside == BritishColumbia.Holds(longitude, latitude), town);
}
