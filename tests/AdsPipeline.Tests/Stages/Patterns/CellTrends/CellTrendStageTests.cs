using AdsPipeline.Stages.Patterns.CellTrends;
using AdsPipeline.Statistics.Trends;
using AdsPipeline.Tests.Support;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Stages.Patterns.CellTrends;

/// <summary>Ten synthetic surveys on 100 by 100 cells of 100 m, so that squares of damage straddle the tiles.</summary>
public sealed class CellTrendStageTests(CellTrendStageTests.Planted planted) : IClassFixture<CellTrendStageTests.Planted>
{
    private const int Side = 100;

    // 2005 has no survey.
    private static readonly int[] Years = [2000, 2001, 2002, 2003, 2004, 2006, 2007, 2008, 2009, 2010];

    // The damaged tenths of each of nine cells, survey by survey. The east is not flown in the last.
    private static readonly (int Column, int Row, string Tenths, TrendClass Class)[] Squares =
    [
        (5, 5, "0000000009", TrendClass.New),
        (15, 5, "0000000999", TrendClass.Consecutive),
        (25, 5, "1234567899", TrendClass.Intensifying),
        (63, 36, "9999999999", TrendClass.Persistent),
        (35, 5, "9987654321", TrendClass.Diminishing),
        (45, 5, "0900090009", TrendClass.Sporadic),
        (55, 5, "9999999990", TrendClass.Historical),
        (5, 50, "0000000090", TrendClass.NoPattern),
        (90, 50, "9999999990", TrendClass.Persistent),
    ];

    [Fact]
    public void Run_PlantedHistories_GetTheirClasses()
    {
        var classes = Squares.Select(square => planted.Cell(square.Column, square.Row).TrendClass.Value);

        Assert.Equal(Squares.Select(square => square.Class), classes);
        Assert.Equal((1, 2009), (planted.Cell(5, 50).HotSurveys, planted.Cell(5, 50).LastHotYear));
    }

    [Fact]
    public void Run_GroundNotFlownLast_KeepsItsEarlierClassAndIsNotCounted()
    {
        var unflown = planted.Cell(90, 50);
        var all = planted.Project.Out.Rows<CellTrendSummary>("WHERE agent = 'all'").Single();
        int Cells(TrendClass wanted) => planted.Cells.Count(cell => cell.LastYear == 2010 && cell.TrendClass == wanted);

        Assert.Equal((9, 2009), (unflown.Surveys, unflown.LastYear));
        Assert.Equal((25.0, 25.0), (all.PersistentHa, all.UnclassedHa));
        Assert.Equal(Cells(TrendClass.Diminishing) + Cells(TrendClass.Historical), all.FadingHa);
        Assert.Contains("25 persistent", planted.Output);
        Assert.DoesNotContain("if all the ground was flown", planted.Output);
    }

    [Fact]
    public void Run_EveryCell_HasTheScoreOfAPlainSumOverTheCube()
    {
        var present = (from survey in Enumerable.Range(0, Years.Length)
                       from cell in Enumerable.Range(0, Side * Side)
                       select Share(cell % Side, cell / Side, survey)).OfType<double>().ToList();
        var mean = present.Average();
        var variance = present.Average(share => (share - mean) * (share - mean));

        Assert.All(planted.Cells, cell =>
        {
            var survey = Array.IndexOf(Years, cell.LastYear);
            var around = (from step in Enumerable.Range(0, 18)
                          let column = (int)((cell.X - West) / 100) + (step % 3) - 1
                          let row = (int)((cell.Y - South) / 100) + (step / 3 % 3) - 1
                          select Share(column, row, survey - (step / 9))).OfType<double>().ToList();
            var deviation = Math.Sqrt(variance * around.Count * (present.Count - around.Count) / (present.Count - 1));
            Assert.Equal((around.Sum() - (mean * around.Count)) / deviation, cell.GiZ, 1e-4);
        });
    }

    [Fact]
    public void Run_AnAgentWithoutDamage_HasAReason() => Assert.Equal(
        "No survey mapped any damage with an area.",
        planted.Project.Out.Rows<CellTrendSummary>("WHERE agent = 'absent'").Single().Reason);

    [Fact]
    public void Run_OneSurvey_GivesAReasonAndNoClass()
    {
        using var project = new TestProject();
        project.Survey(2020, new Damage(Box(1000, 1000, 2000, 2000)));

        var run = project.Run("--stages", "cell_trend").Succeeded();

        Assert.Empty(project.Out.Rows<CellTrend>());
        Assert.Contains("No trend classes: a trend needs 8 surveys, and there is 1.", run.Output);
    }

    /// <summary>Null where the cell was not flown. Rows count from the south.</summary>
    private static double? Share(int column, int row, int survey) =>
        survey == Years.Length - 1 && column >= 80
            ? null
            : Squares.Where(square => Math.Abs(square.Column - column) <= 1 && Math.Abs(square.Row - row) <= 1)
                .Sum(square => (square.Tenths[survey] - '0') / 10.0);

    public sealed class Planted : IDisposable
    {
        public Planted()
        {
            Project.Survey("damage_all.gpkg", Years.Index().SelectMany(year => DamageOf(year.Index, year.Item)));
            Project.Layer(
                "flown.gpkg", [new("SURVEY_YEAR", typeof(int))],
                Years.Select(year => (Box(0, 0, year == 2010 ? 8000 : 10_000, 10_000), new object[] { year })));
            Output = Project.Run("--stages", "cell_trend").Succeeded().Output;
            Cells = Project.Out.Rows<CellTrend>("WHERE agent = 'beetle'");
        }

        internal TestProject Project { get; } = new(
            Basics.Replace("agents:", "agents:\n  absent: { dca: [1] }", StringComparison.Ordinal)
            + "surveyed: [flown.gpkg]\ngrid: { cell_m: 100, formats: [] }\n");

        internal string Output { get; }

        internal List<CellTrend> Cells { get; }

        public void Dispose() => Project.Dispose();

        internal CellTrend Cell(int column, int row) =>
            Cells.Single(cell => cell.X == West + (100 * column) + 50 && cell.Y == South + (100 * row) + 50);

        private static IEnumerable<Damage> DamageOf(int survey, int year) =>
            from square in Squares
            let tenths = square.Tenths[survey] - '0'
            where tenths > 0
            from column in Enumerable.Range(square.Column - 1, 3)
            select new Damage(Box(100 * column, 100 * (square.Row - 1), 10 * tenths, 300), Year: year);
    }
}
