using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Statistics.Tests.Sampling.Surveys;

public class ErrorForecastTests
{
    [Theory]
    [InlineData(0.5, 10)]
    [InlineData(0.8, 3)]
    [InlineData(0.9, 10)]
    public void Assured_SyntheticYears_HoldsInThatShareOfUnseenOnes(double share, int years)
    {
        var random = new RandomSource(1);
        double Error() => 0.1 * Math.Exp(0.45 * random.NextNormal());
        var held = Enumerable.Range(0, 2000).Average(_ =>
        {
            var forecast = new ErrorForecast([.. Enumerable.Range(0, years).Select(_ => new[] { Error() })]);
            return Error() <= forecast.Assured(share) ? 1.0 : 0;
        });
        Assert.InRange(held, share - 0.03, share + 0.04);
    }

    [Fact]
    public void Assured_OneYear_IsNotTakenToRepeat() => Assert.InRange(new ErrorForecast([[0.1]]).Assured(0.9), 0.2, 0.4);
}
