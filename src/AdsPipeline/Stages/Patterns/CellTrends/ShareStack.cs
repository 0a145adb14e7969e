using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;
using AdsPipeline.Statistics.Trends;

namespace AdsPipeline.Stages.Patterns.CellTrends;

/// <summary>One agent's damaged shares in every survey, as in rasters/damage. Only a window is ever spread out. Thread-safe.</summary>
internal sealed class ShareStack
{
    private readonly CellWindow grid;
    private readonly Survey[] surveys;

    public ShareStack(string agent, IReadOnlyList<YearCells> years, CellWindow grid)
    {
        this.grid = grid;
        surveys = [.. years.Select(year => Survey.Load(year, agent))];
    }

    public int Surveys => surveys.Length;

    public bool AssumesAllFlown => Array.Exists(surveys, survey => survey.Flown is null);

    public StackMoments Moments()
    {
        double count = 0, sum = 0, sumOfSquares = 0;
        foreach (var survey in surveys)
        {
            count += survey.Flown is null ? (double)grid.Columns * grid.Rows : survey.SeenCells();
            foreach (var run in survey.Damage.Runs)
            {
                double share = (float)run.Share;
                sum += share * run.Count;
                sumOfSquares += share * share * run.Count;
            }
        }

        return new(count, sum, sumOfSquares);
    }

    public bool HasDamage(CellWindow window) => Array.Exists(surveys, survey => survey.Damage.Within(window).Any());

    /// <summary>Writes a survey's shares of a window, with NaN where it was not flown or lies off the grid.</summary>
    /// <param name="wasDamaged">Gains the cells with any damage.</param>
    public void Spread(int place, CellWindow window, Span<float> values, Span<bool> wasDamaged)
    {
        var survey = surveys[place];
        values.Fill(float.NaN);
        if (survey.Flown is null)
        {
            var onGrid = window.Intersect(grid);
            for (var row = onGrid.Row; row < onGrid.EndRow; row++)
            {
                values.Slice(window.IndexOf(onGrid.Column, row), onGrid.Columns).Clear();
            }
        }
        else
        {
            foreach (var run in survey.Flown.Within(window).Concat(survey.AllDamage.Within(window)))
            {
                values.Slice(window.IndexOf(run.Column, run.Row), run.Count).Clear();
            }
        }

        foreach (var run in survey.Damage.Within(window))
        {
            var first = window.IndexOf(run.Column, run.Row);
            values.Slice(first, run.Count).Fill((float)run.Share);
            wasDamaged.Slice(first, run.Count).Fill(true);
        }
    }

    /// <param name="Flown">Null if it is unknown.</param>
    /// <param name="AllDamage">A cell where anything was mapped was seen, whatever the surveyed areas say.</param>
    private sealed record Survey(CellShares Damage, CellShares? Flown, CellShares AllDamage)
    {
        public static Survey Load(YearCells year, string agent)
        {
            var damage = year.Damage(agent);
            var flown = year.Surveyed();
            return new(damage, flown, flown is null || agent == Agent.All.Name ? damage : year.Damage(Agent.All.Name));
        }

        public long SeenCells()
        {
            long FlownOf(CellRun run) => Flown!.Within(new(run.Column, run.Row, run.Count, 1)).Sum(part => part.Count);
            return Flown!.Count + AllDamage.Count - AllDamage.Runs.Sum(FlownOf);
        }
    }
}
