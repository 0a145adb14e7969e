using AdsPipeline.Engine.Tabular;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.ThreeStage;

namespace AdsPipeline.Stages.FollowUp.Allocate;

internal sealed record LaterDrawSettings
{
    [Setting("Draws of photo plots: one number for every stratum, or one for each in the order of the file.", Min = 2, Max = 1_000_000)]
    public IReadOnlyList<int> SubsampledPlots { get; init; } = [];

    [Setting("Ground plots to draw on each subsampled plot. Two or more let the survey serve as a pilot.", Min = 1, Max = 100)]
    public int GroundPlots { get; init; } = 2;

    [Setting("Added to every count before drawing, so that plots with no dead trees on the photo have a chance too.", Min = 0, Max = 1e6)]
    public double AddToCounts { get; init; }
}

/// <summary>The second and third stages, drawn with replacement and with probability proportional to the counts on the photos.</summary>
internal sealed class LaterStageDraws(LaterDrawSettings settings, long seed, Action<string> warn)
{
    /// <summary>Every photo plot with its probability, once for each time that it was drawn or once with no draw.</summary>
    public FieldSheet Subsample(string path)
    {
        var table = UserTable.Read(path, PlotSheet.PhotoPlot, PlotSheet.PhotoCount);
        var strata = PlotSheet.Strata(table);
        if (settings.SubsampledPlots.Count != 1 && settings.SubsampledPlots.Count != strata.Count)
        {
            var names = string.Join(", ", strata.Select(stratum => stratum.Name));
            throw table.Error($"give --subsampled-plots one number, or one for each of its strata: {names}.");
        }

        var rows = new List<(UserRow, object?[])>();
        foreach (var (rank, stratum) in strata.Index())
        {
            var plots = OneRowEach(PlotSheet.Plots(stratum), PlotSheet.PhotoPlot);
            var counts = plots.ConvertAll(PlotSheet.PhotoCountOf);
            var draw = Proportional(counts);
            var random = new RandomSource(seed, "allocate", "subsample", stratum.Name);
            var wanted = draw.Sum > 0 ? settings.SubsampledPlots[settings.SubsampledPlots.Count == 1 ? 0 : rank] : 0;
            var draws = Enumerable.Range(1, wanted).ToLookup(_ => draw.Next(random), number => (int?)number);
            rows.AddRange(
                from index in Enumerable.Range(0, plots.Count)
                from number in draws[index].DefaultIfEmpty()
                select (plots[index].First, new object?[] { draw.Sum > 0 ? draw.Probability(index) : 0, number }));
            WarnOfZeros(counts.Count(count => count == 0), $"photo plots of stratum '{stratum.Name}'");
        }

        return FieldSheet.Extending(table, [PlotSheet.PhotoProbability, PlotSheet.Draw], rows);
    }

    /// <summary>The subsample with a row for each ground plot drawn. It is a pilot file once the last column is filled.</summary>
    /// <param name="countsPath">The count on the photo for every ground plot of the subsampled photo plots.</param>
    public FieldSheet Ground(string subsamplePath, string countsPath)
    {
        var table = UserTable.Read(subsamplePath, PlotSheet.PhotoPlot, PlotSheet.PhotoProbability, PlotSheet.Draw);
        if (table.Has(PlotSheet.GroundPlot))
        {
            throw table.Error("has ground plots already. Give the file that `adspipe allocate subsample` wrote.");
        }

        var countTable = UserTable.Read(countsPath, PlotSheet.PhotoPlot, PlotSheet.GroundPlot, PlotSheet.GroundPhotoCount);
        string Key(UserRow row) =>
            $"{(countTable.Has(PlotSheet.Stratum) ? row.OptionalText(PlotSheet.Stratum) : "")}\n{row.Text(PlotSheet.PhotoPlot)}";
        var choices = countTable.Rows.ToLookup(Key, StringComparer.OrdinalIgnoreCase);
        var (rows, zeros) = (new List<(UserRow, object?[])>(), new HashSet<UserRow>());
        foreach (var row in table.Rows)
        {
            if (row.OptionalText(PlotSheet.Draw) is not { } number)
            {
                rows.Add((row, new object?[3]));
                continue;
            }

            var name = row.Text(PlotSheet.PhotoPlot);
            var plots = OneRowEach(
                new RowGroup(name, [.. choices[Key(row)]]).By(choice => choice.Text(PlotSheet.GroundPlot)), PlotSheet.GroundPlot);
            var counts = plots.ConvertAll(
                plot => PlotSheet.Count(plot.First, PlotSheet.GroundPhotoCount) ?? plot.First.Number(PlotSheet.GroundPhotoCount));
            var draw = Proportional(counts);
            if (draw.Sum == 0)
            {
                throw row.Error(
                    PlotSheet.PhotoPlot, $"'{name}' was drawn, but {countsPath} has no ground plot of it with a count above 0. Add them.");
            }

            var random = new RandomSource(seed, "allocate", "ground", row.OptionalText(PlotSheet.Stratum) ?? "", name, number);
            var drawn = Enumerable.Range(0, settings.GroundPlots).Select(_ => draw.Next(random)).Order();
            rows.AddRange(drawn.Select(index => (row, new object?[] { plots[index].Name, draw.Probability(index), null })));
            zeros.UnionWith(plots.Where((_, index) => counts[index] == 0).Select(plot => plot.First));
        }

        WarnOfZeros(zeros.Count, "ground plots");
        return FieldSheet.Extending(table, [PlotSheet.GroundPlot, PlotSheet.GroundProbability, PlotSheet.GroundCount], rows);
    }

    private static List<RowGroup> OneRowEach(List<RowGroup> plots, string column) =>
        plots.Find(plot => plot.Rows.Count > 1) is { } repeated
            ? throw repeated.Rows[1].Error(column, $"'{repeated.Name}' is already in row {repeated.First.Line}. List each plot once.")
            : plots;

    private ProportionalDraw Proportional(List<double> counts) => new([.. counts.Select(count => count + settings.AddToCounts)]);

    private void WarnOfZeros(int zeros, string what)
    {
        if (zeros > 0 && settings.AddToCounts == 0)
        {
            warn($"{zeros} {what} show no dead trees and cannot be drawn, so any that they hold will be missed. "
                + "--add-to-counts 1 gives them a chance.");
        }
    }
}
