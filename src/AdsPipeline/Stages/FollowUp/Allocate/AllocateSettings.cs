using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Trees;

namespace AdsPipeline.Stages.FollowUp.Allocate;

[Section("allocate", "Three-stage photo and ground surveys of dead trees: estimates from a pilot, and the cheapest sample sizes.")]
internal sealed record AllocateSettings : ICheckedSettings, ICrossCheckedSettings
{
    private static readonly double[] PublishedTargets = [10, 15, 20, 25];

    [Setting("A table of photo counts, selection probabilities and ground counts, by stratum.", Shorthand = true)]
    public DataSource? Pilot { get; init; }

    [Setting("The three variance components, each divided by the squared total, in place of a pilot.", Min = 0, Max = 1e6)]
    public IReadOnlyList<double> RelativeVariances { get; init; } = [];

    [Setting("With relative variances, the number of photo plots that could be taken. Unlimited by default.", Min = 2)]
    public int? FramePlots { get; init; }

    [Setting("Percent standard errors to meet at least cost. Without these or a budget: 10, 15, 20 and 25.", Positive = true, Max = 1000)]
    public IReadOnlyList<double> TargetSe { get; init; } = [];

    [Setting("Budgets, in the unit of the costs, to spend for least error.", Positive = true, Max = 1e12)]
    public IReadOnlyList<double> Budget { get; init; } = [];

    [Setting("The numbers of ground plots on each subsampled photo plot to compare.", Min = 1, Max = 100)]
    public IReadOnlyList<int> GroundPlots { get; init; } = [1, 2, 3];

    [Setting("The cost of interpreting a photo plot. By default the published person-hours for its stratum.", Min = 1e-6, Max = 1e9)]
    public double? PhotoCost { get; init; }

    [Setting("The cost of measuring a ground plot. By default the published person-hours for its stratum.", Min = 1e-6, Max = 1e9)]
    public double? GroundCost { get; init; }

    [Setting("The pine whose published photo costs apply: lodgepole or ponderosa.")]
    public HostPine Host { get; init; } = HostPine.Lodgepole;

    [Setting("The size of a photo plot in acres. Costs are published for 40, 62.5 and 90.", Min = 1, Max = 10_000)]
    public double PlotAcres { get; init; } = 40;

    [Setting("Simulated surveys for each allocation.", Min = 10, Max = 1_000_000)]
    public int Replicates { get; init; } = 1000;

    [Setting("Draws the photo plots of the next survey from the mapped mortality.")]
    public PhotoDrawSettings? Draw { get; init; }

    internal IReadOnlyList<double> Targets => TargetSe.Count + Budget.Count == 0 ? PublishedTargets : TargetSe;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Pilot is not null && RelativeVariances.Count > 0)
        {
            yield return ("relative_variances", "cannot be given with a pilot, which has components of its own. Keep one.");
        }
        else if (RelativeVariances.Count is not (0 or 3))
        {
            yield return ("relative_variances", $"needs three numbers, one for each stage, not {RelativeVariances.Count}.");
        }

        if (FramePlots is not null && RelativeVariances.Count == 0)
        {
            yield return ("frame_plots", "goes with relative variances. A pilot gives its frame in the column frame_plots.");
        }

        if (GroundPlots.Count == 0)
        {
            yield return ("ground_plots", "is empty. List at least one number.");
        }

        if (Pilot is null && RelativeVariances.Count == 0 && Draw is null)
        {
            yield return ("", "needs `pilot`, `relative_variances` or `draw`.");
        }
    }

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config) =>
        Draw is null ? [] : TreeMap.CheckAgent("draw.agent", Draw.Agent, config);
}

internal sealed record PhotoDrawSettings : ICheckedSettings
{
    [Setting("the photo plots to draw: one number for every stratum, or one for each, lightest first.", Min = 2)]
    public required IReadOnlyList<int> PhotoPlots { get; init; }

    [Setting("The mapped trees an acre at which the second and each later stratum starts.", Positive = true)]
    public IReadOnlyList<double> Breaks { get; init; } = [5, 10];

    [Setting("The agent whose mortality is mapped.")]
    public string Agent { get; init; } = "all";

    [Setting("The survey year. The latest by default.")]
    public int? Year { get; init; }

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Breaks.Zip(Breaks.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            yield return ("breaks", "must rise, as in 5, 10.");
        }

        if (PhotoPlots.Count != 1 && PhotoPlots.Count != Breaks.Count + 1)
        {
            yield return ("photo_plots", $"needs one number, or {Breaks.Count + 1}: one for each stratum, lightest first.");
        }
    }
}
