using AdsPipeline.Statistics.Adaptive;

namespace AdsPipeline.Statistics.Tests.Adaptive;

public class EqualEffortSimulationTests
{
    [Fact]
    public void RelativeEfficiency_ThePapersVariances_Is226() =>
        Assert.Equal(2.26, EqualEffortSimulation.RelativeEfficiency(41.43, 18.34).Value, 2);

    [Fact]
    public void Run_ClusteredGrid_MatchesTheClosedFormsAtEqualEffort()
    {
        var design = new AdaptiveDesign(TestGrids.Clustered(20, 200, 1.5));

        var result = EqualEffortSimulation.Run(design, 10, 10_000, 0.95, new RandomSource(1));

        Assert.All([result.Adaptive, result.Strips, result.Cells], outcome =>
        {
            Assert.InRange((outcome.MeanEstimate - design.Grid.Total) / Math.Sqrt(outcome.ExactVariance / 10_000), -3.5, 3.5);
            Assert.InRange(outcome.EmpiricalVariance / outcome.ExactVariance, 0.95, 1.05);
            Assert.InRange(outcome.MeanEstimatedVariance.Value / outcome.ExactVariance, 0.95, 1.05);
            Assert.InRange(outcome.MeanCells / design.ExpectedCells(10), 0.99, 1.01);
            Assert.InRange(outcome.Coverage, 0.85, 0.99);
        });
    }

    [Fact]
    public void Run_EmptyGrid_HasNoErrorAndNoEfficiency()
    {
        var result = EqualEffortSimulation.Run(new AdaptiveDesign(new CountGrid(6, 4, [])), 2, 10, 0.95, new RandomSource(1));

        Assert.Equal(new(2, 8, 8, 0, 0, 0, 0, 1), result.Strips with { ExpectedCells = Math.Round(result.Strips.ExpectedCells, 9) });
        Assert.Null(EqualEffortSimulation.RelativeEfficiency(result.Strips.ExactVariance, result.Adaptive.ExactVariance));
    }
}
