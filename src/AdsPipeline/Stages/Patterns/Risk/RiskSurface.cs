using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Stages.Patterns.Risk;

/// <summary>One agent's risk in one year, as an input of later units.</summary>
/// <param name="RasterPath">Float32 on the analysis grid, from 0 up, with NaN where unknown. Null when there is no risk anywhere.</param>
/// <param name="Note">The fallbacks and assumptions behind it.</param>
internal sealed record RiskSurface(string? RasterPath, RiskBasis ConditionedOn, string? Note, string Label, string Hash, bool IsStale)
    : IUnitInput;

/// <summary>The rasters that the stage publishes.</summary>
internal static class RiskRasters
{
    public const string Risk = "risk", Susceptibility = "susceptibility", Pressure = "pressure";

    // ColorBrewer's YlOrRd, which colour-blind readers can order.
    private static readonly string[] Colours = ["#ffffb2", "#fecc5c", "#fd8d3c", "#f03b20", "#bd0026"];

    public static string Name(string kind, string agent, int year) => $"rasters/{kind}/{Names.ForFile(agent)}_{year}.tif";

    /// <summary>The path to write to, with a style from 0 to <paramref name="most"/> beside it.</summary>
    public static string Styled(UnitContext unit, string kind, string agent, int year, double most)
    {
        var path = unit.PublishedFile(Name(kind, agent, year));
        RasterStyle.Write(path, Colours.Select((colour, step) =>
        {
            var value = most * step / (Colours.Length - 1);
            return new ColourStop(value, colour, $"{value:G3}");
        }));
        return path;
    }
}

internal static class RiskResults
{
    /// <summary>Null where the agent has neither the model nor a raster. A stage that asks lists `risk` in its Uses.</summary>
    public static RiskSurface? Risk(this PlanContext plan, string agent, int year)
    {
        var result = plan.Ran(RiskStage.StageName) ? plan.Result(RiskStage.StageName, year) : null;
        if (result?.Get<List<RiskSummary>>(RiskStage.RowsValue).Find(summary => summary.Agent == agent) is not { } row)
        {
            return null;
        }

        var kind = row.ConditionedOn == RiskBasis.Susceptibility ? RiskRasters.Susceptibility : RiskRasters.Risk;
        var name = RiskRasters.Name(kind, agent, year);
        var hash = ContentHash.OfParts([result.Only(UnitResult.PublishedPrefix + name).Hash, $"{row.ConditionedOn}", $"{row.Note}"]);
        var path = row.ConditionedOn == RiskBasis.None ? null : result.PublishedFile(name);
        return new(path, row.ConditionedOn, row.Note, $"the risk of {agent} in {year}", hash, result.IsStale);
    }
}
