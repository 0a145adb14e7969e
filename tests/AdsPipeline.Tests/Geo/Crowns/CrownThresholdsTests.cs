using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Tests.Geo.Crowns;

public class CrownThresholdsTests
{
    [Theory]
    [InlineData(90, 130, 70, "green")]
    [InlineData(190, 165, 115, "green")]
    [InlineData(200, 130, 100, "red")]
    [InlineData(200, 140, 70, "red")]
    [InlineData(170, 170, 170, "grey")]
    [InlineData(150, 160, 175, "grey")]
    public void ClassOf_TypicalColours_AtAnyExposure(float red, float green, float blue, string expected) =>
        Assert.All([0.3f, 1, 256], gain =>
            Assert.Equal(expected, Crown.NameOf(new CrownThresholds().ClassOf(new Rgb(red, green, blue) * gain))));

    [Fact]
    public void ClassOfCrown_EachOfThePapersThresholds_CanRuleOutRed() =>
        Assert.All(
            new CrownThresholds[] { new() { MinRedMean = 201 }, new() { MaxGreenMean = 129 }, new() { MinRedRatio = 0.47 } },
            thresholds => Assert.NotEqual(CrownClass.Red, thresholds.ClassOfCrown(new Rgb(200, 130, 100))));
}
