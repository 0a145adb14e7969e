using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Stages.FollowUp.Allocate;

/// <summary>What is known of a forest before its survey is planned, from a pilot or from components given directly.</summary>
/// <param name="Strata">Those whose components are known.</param>
/// <param name="Pooled">The whole frame as one stratum; null where some stratum's components are unknown.</param>
/// <param name="SeparatesGround">False when the third component is unknown, so that only one ground plot can be planned for.</param>
internal sealed record SurveyModel(
    IReadOnlyList<ThreeStageEstimateRow> Estimates, IReadOnlyList<(string Name, PlanningStratum Stratum)> Strata,
    PlanningStratum? Pooled, bool SeparatesGround)
{
    public static SurveyModel FromComponents(AllocateSettings settings)
    {
        var given = settings.RelativeVariances;
        var stratum = new PlanningStratum(
            1,
            new(given[0], given[1], given[2]),
            settings.FramePlots,
            settings.PhotoCost ?? PublishedCosts.Photo(PlotSheet.AllStrata, settings.Host, settings.PlotAcres),
            settings.GroundCost ?? PublishedCosts.Ground(PlotSheet.AllStrata));
        return new([], [], stratum, SeparatesGround: true);
    }

    public static SurveyModel FromPilot(string path, AllocateSettings settings, Action<string> warn)
    {
        var pilot = PilotFile.Read(path, warn);
        var estimates = pilot.ConvertAll(stratum => ThreeStageEstimator.Estimate(stratum.Sample));
        var planning = pilot.Zip(estimates, (stratum, estimate) => ForPlanning(stratum, estimate, settings, warn)).ToList();
        var separatesGround = estimates.TrueForAll(estimate => estimate.SeparatesGround || estimate.Components is null);
        var pooled = planning.Contains(null) ? null : Pool(planning!, estimates, warn);
        var rows = pilot.Select((stratum, index) => Row(stratum.Name, [stratum], [estimates[index]], planning[index])).ToList();
        if (pilot.Count > 1 || pilot[0].Name != PlotSheet.AllStrata)
        {
            rows.Add(Row(PlotSheet.AllStrata, pilot, estimates, pooled));
        }

        var known = pilot.Zip(planning).Where(pair => pair.Second is not null).Select(pair => (pair.First.Name, pair.Second!));
        return new(rows, pilot.Count > 1 ? [.. known] : [], pooled, separatesGround);
    }

    /// <summary>Whether there are several strata, all with known components.</summary>
    public bool CanStratify => Strata.Count > 1 && Strata.Count == Estimates.Count - 1;

    private static PlanningStratum? Pool(List<PlanningStratum> strata, List<StratumEstimate> estimates, Action<string> warn)
    {
        if (strata.Count > 1 && estimates.Exists(estimate => estimate is { PhotoTotal: 0, Total: > 0 }))
        {
            warn("The strata are not pooled: one has dead trees on the ground but none on its photos, so a pooled survey would miss it.");
            return null;
        }

        return strata.Count == 1 ? strata[0] : StratumPooling.Pool(strata, estimates.ConvertAll(estimate => estimate.PhotoTotal));
    }

    private static PlanningStratum? ForPlanning(
        PilotStratum stratum, StratumEstimate estimate, AllocateSettings settings, Action<string> warn)
    {
        var name = stratum.Name;
        if (estimate.Components is not { } components)
        {
            warn($"Stratum '{name}' has a single photo plot or a single subsampled plot, which gives a total but no variance. "
                + "It needs two of each for a standard error and an allocation.");
            return null;
        }

        if (!estimate.SeparatesGround)
        {
            // The noise inflates only the first component, which counts for nothing once every plot is photographed.
            var bias = stratum.Sample.PhotoPlots < stratum.Sample.FramePlots ? " On average the standard error is then too large." : "";
            warn($"Stratum '{name}' has a single ground plot on each subsampled plot, so the third variance component cannot be "
                + $"estimated and is included in the second.{bias} Only surveys with one ground plot can be planned. "
                + "Measure two ground plots on some subsampled plots to compare more.");
        }

        // Both are found by subtraction, and a plan cannot use a negative variance.
        if (components.Photo < 0)
        {
            components = components with { Photo = estimate.PhotoCountComponent };
            var standIn = stratum.Sample.PhotoCounts is null
                ? "Plans take it as zero, since not every photo plot is listed."
                : "Plans take it from the spread of the photo counts instead.";
            var bias = stratum.Sample.PhotoPlots < stratum.Sample.FramePlots
                ? " The total's standard error takes it as zero, and may be too small."
                : "";
            warn($"In stratum '{name}' the first variance component was estimated below zero, as can happen by chance. {standIn}{bias}");
        }

        if (components.Subsample < 0)
        {
            components = components with { Subsample = 0 };
            warn($"In stratum '{name}' the second variance component was estimated below zero, and is taken as zero.");
        }

        var (photoCost, groundCost) = (settings.PhotoCost ?? stratum.PhotoCost, settings.GroundCost ?? stratum.GroundCost);
        if ((photoCost is null || groundCost is null) && name != PlotSheet.AllStrata && !PublishedCosts.Knows(name))
        {
            warn($"Stratum '{name}' is not named light, medium or heavy, so costs not given are those published for light mortality.");
        }

        return new(
            estimate.Total,
            components,
            estimate.FramePlots,
            photoCost ?? PublishedCosts.Photo(name, settings.Host, settings.PlotAcres),
            groundCost ?? PublishedCosts.Ground(name));
    }

    private static ThreeStageEstimateRow Row(
        string name, List<PilotStratum> strata, List<StratumEstimate> estimates, PlanningStratum? planning)
    {
        var total = estimates.Sum(estimate => estimate.Total);
        double? error = estimates.Exists(estimate => estimate.Variance is null)
            ? null
            : Math.Sqrt(estimates.Sum(estimate => estimate.Variance!.Value));
        var relative = total > 0 ? planning?.Components.Times(1 / (total * total)) : null;
        return new(
            name,
            strata.Sum(stratum => stratum.Sample.FramePlots),
            strata.Sum(stratum => stratum.Sample.PhotoPlots),
            strata.Sum(stratum => stratum.Sample.Subsample.Length),
            strata.Sum(stratum => stratum.Sample.Subsample.Sum(plot => plot.Ground.Length)),
            total,
            error,
            total > 0 ? 100 * error / total : null,
            relative?.Photo,
            relative?.Subsample,
            estimates.TrueForAll(estimate => estimate.SeparatesGround) ? relative?.Ground : null);
    }
}
