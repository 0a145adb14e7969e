using AdsPipeline.Statistics.HotSpots;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class CellSamplerTests
{
    [Theory]
    [InlineData(100, 2048)]
    [InlineData(50_000, 5001)]
    [InlineData(70_000, 3000)]
    public void Draw_InTheOrderOfTheTable_GivesTheSameCells(int cells, int draws)
    {
        var random = new RandomSource(cells);
        var risk = new RiskGrid([.. Enumerable.Range(0, cells).Select(_ => (float)Math.Max(0, random.NextNormal()))], columns: 100);
        int[] Drawn(int leastRunsInOrder)
        {
            var drawn = new int[draws];
            new CellSampler(risk.Runs, RiskBand.All) { LeastRunsInOrder = leastRunsInOrder }.Draw(new RandomSource(1), drawn);
            return drawn;
        }

        Assert.Equal(Drawn(int.MaxValue), Drawn(0));
    }
}
