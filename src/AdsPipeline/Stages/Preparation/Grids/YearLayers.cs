using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Areas;

namespace AdsPipeline.Stages.Preparation.Grids;

/// <summary>One year's cells of one agent, with those that are known not to have been flown.</summary>
/// <param name="Surveyed">Null if it is unknown what was flown.</param>
/// <param name="AllDamage">A cell where anything was mapped was seen, whatever the surveyed areas say.</param>
internal sealed record YearLayers(int Year, CellShares Damage, CellShares? Surveyed, CellShares AllDamage)
{
    public static YearLayers Load(YearCells cells, string agent)
    {
        var damage = cells.Damage(agent);
        var surveyed = cells.Surveyed();
        var needsAll = surveyed is not null && agent != Agent.All.Name;
        return new(cells.Year, damage, surveyed, needsAll ? cells.Damage(Agent.All.Name) : damage);
    }

    /// <summary>0 for each cell that was or may have been flown, and NaN for the others.</summary>
    public float[] Blank(CellWindow window)
    {
        var values = new float[window.Count];
        if (Surveyed is not null)
        {
            Array.Fill(values, float.NaN);
            foreach (var run in Surveyed.Within(window).Concat(AllDamage.Within(window)))
            {
                Cells(values, window, run).Clear();
            }
        }

        return values;
    }

    /// <summary>The damaged share and the affected share.</summary>
    public float[][] Shares(CellWindow window)
    {
        var damaged = Blank(window);
        float[] affected = [.. damaged];
        foreach (var run in Damage.Within(window))
        {
            Cells(damaged, window, run).Fill((float)run.Share);
            Cells(affected, window, run).Fill((float)run.Affected);
        }

        return [damaged, affected];
    }

    /// <summary>NaN throughout if it is unknown.</summary>
    public float[] SurveyedShare(CellWindow window) =>
        Surveyed?.ToArray(window) ?? [.. Enumerable.Repeat(float.NaN, window.Count)];

    private static Span<float> Cells(float[] values, CellWindow window, CellRun run) =>
        values.AsSpan(window.IndexOf(run.Column, run.Row), run.Count);
}
