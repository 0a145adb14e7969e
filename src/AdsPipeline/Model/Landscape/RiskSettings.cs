using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Rasters;

namespace AdsPipeline.Model.Landscape;

internal enum RiskVariant
{
    /// <summary>Percent pine and the diameter factor, as Nelson and Boots (2007) used.</summary>
    PercentPine,

    /// <summary>Pine's share of basal area and the density factor, as Shore and Safranyik defined it.</summary>
    BasalArea,

    /// <summary>No model: the stands serve only the hot spots' profiles.</summary>
    None,
}

internal sealed record RiskRasterSource : RasterSettings
{
    [Setting("the agent whose risk this is.")]
    public required string Agent { get; init; }

    [Setting("The year that it holds for; without it, every year that has no raster of its own.", Min = 1900, Max = 2199)]
    public int? Year { get; init; }
}

[Section("risk", "What hot spots are judged against: the Shore-Safranyik model for mountain pine beetle, or your own rasters.")]
internal sealed record RiskSettings : ICheckedSettings, ICrossCheckedSettings
{
    [Setting("The stand inventory, as polygons or rasters.")]
    public StandSettings? Stands { get; init; }

    [Setting("An elevation model, in metres unless the file or `unit` says otherwise.")]
    public MeasuredRasterSettings? Elevation { get; init; }

    [Setting("The agent that is mountain pine beetle.")]
    public string Agent { get; init; } = "mountain_pine_beetle";

    [Setting("The form of susceptibility, or none for no model. Without it, the one that the inventory supports.")]
    public RiskVariant? Variant { get; init; }

    [Setting("Whether to apply the location factor. Without it, only to stands in British Columbia, for which it was made.")]
    public bool? LocationFactor { get; init; }

    [Setting("The least beetle pressure, which holds far from any infestation.", Min = 0, Max = 1)]
    public double PressureFloor { get; init; } = 0.05;

    [Setting("Infested trees a hectare in damage without a count, which is otherwise the smallest infestation.", Min = 0, Max = 1e5)]
    public double? TreesPerHa { get; init; }

    [Setting("Your own risk rasters, of values from 0 up on any scale. They take the place of the model and of forest cover.")]
    public IReadOnlyList<RiskRasterSource> Rasters { get; init; } = [];

    internal bool IsModelled => Stands is not null && Variant != RiskVariant.None;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Stands is null && Elevation is null && Rasters.Count == 0)
        {
            yield return ("", "needs `stands` for the model, or `rasters` of your own.");
        }

        var seen = new HashSet<(string, int?)>();
        foreach (var (index, raster) in Rasters.Index().Where(raster => !seen.Add((raster.Item.Agent, raster.Item.Year))))
        {
            yield return ($"rasters[{index}]",
                $"is a second raster for {raster.Agent}{raster.Year: 'in' 0}. Keep one, or give each its `year`.");
        }
    }

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config)
    {
        var agents = config.Agents.Select(agent => agent.Name).ToList();
        if (IsModelled && !agents.Contains(Agent))
        {
            yield return ("agent", $"the model is for mountain pine beetle, and no agent is named '{Agent}'. "
                + $"Set risk.agent to the beetle's name (one of {string.Join(", ", agents)}), or risk.variant to none.");
        }

        foreach (var (index, raster) in Rasters.Index().Where(raster => !agents.Contains(raster.Item.Agent)))
        {
            yield return ($"rasters[{index}].agent", $"there is no agent '{raster.Agent}'. {Names.Suggest(raster.Agent, agents)}");
        }
    }
}
