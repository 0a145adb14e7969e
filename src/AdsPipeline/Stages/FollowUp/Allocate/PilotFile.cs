using AdsPipeline.Engine.Tabular;
using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Stages.FollowUp.Allocate;

internal sealed record PilotStratum(string Name, StratumSample Sample, double? PhotoCost, double? GroundCost);

/// <summary>Reads a pilot survey: a row for each ground plot, and one for each photo plot that was not subsampled.</summary>
internal static class PilotFile
{
    /// <summary>Probabilities are often typed to two or three decimals.</summary>
    private const double TypedSlack = 0.05;

    public static List<PilotStratum> Read(string path, Action<string> warn)
    {
        var table = UserTable.Read(path, PlotSheet.FramePlots, PlotSheet.PhotoPlot, PlotSheet.PhotoCount, PlotSheet.GroundCount);
        table.Require(table.Has(PlotSheet.GroundPhotoCount) ? PlotSheet.GroundPhotoCount : PlotSheet.GroundProbability);
        var strata = PlotSheet.Strata(table);
        var all = strata.Find(stratum => stratum.Name.Equals(PlotSheet.AllStrata, StringComparison.OrdinalIgnoreCase));
        if (strata.Count > 1 && all is not null)
        {
            throw all.First.Error(PlotSheet.Stratum, $"'{all.Name}' names the sum of the strata. Choose another name.");
        }

        var read = strata.Select(stratum => ReadStratum(stratum, warn)).OfType<PilotStratum>().ToList();
        WarnOfMisspelling(read, warn);
        return read.Count > 0 ? read : throw table.Error("has no ground counts. Enter them in the column ground_count.");
    }

    private static void WarnOfMisspelling(List<PilotStratum> strata, Action<string> warn)
    {
        foreach (var alike in strata.GroupBy(stratum => stratum.Sample.FramePlots).Where(group => group.Count() > 1))
        {
            if (alike.Any(stratum => stratum.Sample.PhotoPlots < 3) || alike.CountBy(stratum => Header.Key(stratum.Name)).Count() == 1)
            {
                var names = string.Join("' and '", alike.Select(stratum => stratum.Name));
                warn($"Strata '{names}' each have {alike.Key} frame plots. If they are spellings of one stratum, it is counted twice.");
            }
        }
    }

    private static PilotStratum? ReadStratum(RowGroup stratum, Action<string> warn)
    {
        var plots = PlotSheet.Plots(stratum);
        double[] counts = [.. plots.Select(PlotSheet.PhotoCountOf)];
        var (framePlots, photoPlots) = Sizes(stratum, plots.Count);
        var probabilities = Probabilities(stratum, plots, counts, allListed: photoPlots == plots.Count);
        SubsampledPlot[] subsample = [.. plots.SelectMany((plot, index) => Draws(plot, counts[index], probabilities[index]))];
        if (subsample.Length == 0 && counts.Sum() > 0)
        {
            throw stratum.First.Error(
                PlotSheet.GroundCount, $"stratum '{stratum.Name}' has no ground count. Measure two plots or more, or merge it.");
        }

        if (subsample.Length == 0)
        {
            warn($"Stratum '{stratum.Name}' has no dead trees on its photos and no ground plots, so it is left out.");
            return null;
        }

        if (probabilities.Count(probability => probability == 0) is > 0 and var unreachable)
        {
            warn($"In stratum '{stratum.Name}', {unreachable} of {photoPlots} photo plots had no chance of ground work, "
                + "so any dead trees on them are missing from the total.");
        }

        return new(
            stratum.Name,
            new(framePlots, photoPlots, photoPlots == plots.Count ? counts : null, subsample),
            stratum.Single("photo_cost", PlotSheet.Cost),
            stratum.Single("ground_cost", PlotSheet.Cost));
    }

    private static (int Frame, int Sampled) Sizes(RowGroup stratum, int listed)
    {
        var frame = (int?)stratum.Single(PlotSheet.FramePlots, PlotSheet.Size)
            ?? throw stratum.First.Error(
                PlotSheet.FramePlots, $"the cell is empty. Enter how many photo plots stratum '{stratum.Name}' holds.");
        var sampled = (int?)stratum.Single(PlotSheet.SampledPlots, PlotSheet.Size) ?? listed;
        if (sampled < listed)
        {
            throw stratum.First.Error(
                PlotSheet.SampledPlots, $"{sampled} is fewer than the {listed} photo plots listed for '{stratum.Name}'. Correct it.");
        }

        return frame >= sampled
            ? (frame, sampled)
            : throw stratum.First.Error(
                PlotSheet.FramePlots, $"{frame} is fewer than the {sampled} photo plots taken in '{stratum.Name}'. Correct it.");
    }

    /// <summary>The probabilities given, or else each plot's share of the photo counts.</summary>
    private static double?[] Probabilities(RowGroup stratum, List<RowGroup> plots, double[] counts, bool allListed)
    {
        double?[] given = [.. plots.Select(plot => plot.Single(PlotSheet.PhotoProbability, PlotSheet.Probability))];
        var photoSum = counts.Sum();
        if (allListed && given.All(probability => probability is null))
        {
            return Array.ConvertAll(counts, count => (double?)(count == 0 ? 0 : count / photoSum));
        }

        var sum = given.Sum()!.Value;
        if (sum > 1 + TypedSlack || (allListed && given.All(probability => probability is not null) && sum < 1 - TypedSlack))
        {
            var remedy = sum > 1
                ? "Give each plot's chance in a single draw."
                : $"List every photo plot that was interpreted, or give their number in a column {PlotSheet.SampledPlots}.";
            throw stratum.First.Error(
                PlotSheet.PhotoProbability, $"the probabilities of stratum '{stratum.Name}' add to {sum:G3}, not 1. {remedy}");
        }

        return [.. given.Select((probability, index) => probability ?? (counts[index] == 0 ? 0 : null))];
    }

    private static IEnumerable<SubsampledPlot> Draws(RowGroup plot, double photoCount, double? probability)
    {
        string[] signsOfGroundWork = [PlotSheet.GroundCount, PlotSheet.GroundProbability, PlotSheet.GroundPhotoCount];
        var measured =
            plot with { Rows = [.. plot.Rows.Where(row => signsOfGroundWork.Any(column => row.OptionalNumber(column) is not null))] };
        if (measured.Rows.Count > 0 && probability is not > 0)
        {
            throw measured.First.Error(
                PlotSheet.PhotoProbability,
                $"photo plot '{plot.Name}' has ground plots but no chance of being drawn. Enter its probability.");
        }

        return measured.By(row => row.OptionalText(PlotSheet.Draw) ?? "")
            .Select(draw => new SubsampledPlot(photoCount, probability!.Value, [.. draw.Rows.Select(row => Ground(row, photoCount))]));
    }

    private static GroundPlot Ground(UserRow row, double photoCount)
    {
        var count = PlotSheet.Count(row, PlotSheet.GroundCount)
            ?? throw row.Error(
                PlotSheet.GroundCount, "the cell is empty. Enter the count or, if the plot was lost, clear its other ground cells.");
        var given = PlotSheet.Probability(row, PlotSheet.GroundProbability);
        return (given ?? PlotSheet.Count(row, PlotSheet.GroundPhotoCount) / photoCount) switch
        {
            > 0 and <= 1 and var probability => new(count, probability),
            > 1 => throw row.Error(
                PlotSheet.GroundPhotoCount, $"a ground plot cannot show more than its photo plot's {photoCount} trees. Correct it."),
            _ => throw row.Error(PlotSheet.GroundProbability, "a measured ground plot needs a chance above 0 of being drawn. Enter it."),
        };
    }
}
