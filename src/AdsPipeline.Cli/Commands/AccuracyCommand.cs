using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Operations;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Stages.Patterns.Accuracy;

namespace AdsPipeline.Cli.Commands;

internal sealed class AccuracyCommand : ICliCommand
{
    private static readonly JsonSerializerOptions WithNulls =
        new(Json.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.Never, WriteIndented = true, NewLine = "\n" };

    public Command Build()
    {
        var path = new Argument<string>("PAIRS") { Description = "A CSV, Excel or Parquet table with aerial_trees and field_trees." };
        var format = new FormatOption();
        var command = new Command("accuracy", "Compare aerial tree counts with field counts.") { path, format };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var report = new AccuracyReport(new PairsFile(parsed.GetRequiredValue(path)).Counts);
            Action<Printer, AccuracyReport> write = print.Format switch
            {
                RowFormat.Json => WriteJson,
                RowFormat.Csv => WriteCsv,
                _ => WriteForPeople,
            };
            write(print, report);
            return ExitCodes.Done;
        });
        return command;
    }

    private static void WriteJson(Printer print, AccuracyReport report)
    {
        var json = JsonSerializer.SerializeToNode(report.Summary, WithNulls)!.AsObject();
        json.Insert(1, "within", JsonSerializer.SerializeToNode(report.Within, WithNulls));
        foreach (var kind in Enum.GetValues<MatrixKind>())
        {
            var classes = ClassesOf(report, kind);
            var matrix = new
            {
                Classes = classes.Select(margin => margin.CountClass),
                Matrix = Counts(report, kind),
                Commission = classes.Select(margin => margin.Commission),
                Omission = classes.Select(margin => margin.Omission),
            };
            json[Names.Snake($"{kind}")] = JsonSerializer.SerializeToNode(matrix, WithNulls);
        }

        json["count_error_model"] = JsonSerializer.SerializeToNode(report.Fits, WithNulls);
        print.Json(json, WithNulls);
    }

    private static void WriteCsv(Printer print, AccuracyReport report)
    {
        static object?[] Row(string measure, object? value, MatrixKind? matrix = null, string? aerial = null, string? field = null) =>
            [measure, matrix is null ? null : Names.Snake($"{matrix}"), aerial, field, value];
        var summary = Printer.Fields(report.Summary).Where(field => field.Key != "note");
        IEnumerable<object?[]> rows =
        [
            .. summary.Select(field => Row(field.Key, field.Value)),
            .. report.Within.Select(within => Row($"within_{within.Trees}", within.Share)),
            .. report.Classes.Select(margin => Row("commission", margin.Commission, margin.Matrix, aerial: margin.CountClass)),
            .. report.Classes.Select(margin => Row("omission", margin.Omission, margin.Matrix, field: margin.CountClass)),
            .. report.Cells.Select(cell => Row("sites", cell.Pairs, cell.Matrix, cell.AerialClass, cell.FieldClass)),
        ];
        print.Rows(["measure", "matrix", "aerial_class", "field_class", "value"], rows);
    }

    private static void WriteForPeople(Printer print, AccuracyReport report)
    {
        void Table(string title, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
        {
            print.Line($"\n{title}");
            print.Rows(columns, rows);
        }

        var summary = report.Summary;
        var interval = summary.BiasLow is null ? "" : $" (95% interval {summary.BiasLow:0.00} to {summary.BiasHigh:0.00})";
        print.Line(
            $"Pairs: {summary.Pairs:N0}, with {summary.AerialTrees:N0} trees from the air and {summary.FieldTrees:N0} on the ground.\n"
            + $"Bias: {summary.Bias:+0.00;-0.00;0.00} trees a site{interval}; mean absolute error {summary.MeanAbsoluteError:0.00}.\n"
            + $"Counted too high at {Percent(summary.OvercountedShare)}% of sites, too low at {Percent(summary.UndercountedShare)}%.");
        Table(
            "Aerial counts close to the field count",
            ["within_trees", "percent"],
            report.Within.Select(within => new object?[] { within.Trees, Percent(within.Share) }));
        foreach (var kind in new[] { MatrixKind.Classed, MatrixKind.Full })
        {
            var classes = ClassesOf(report, kind);
            var body = classes.Zip(Counts(report, kind), (margin, sites) =>
                (object?[])[margin.CountClass, .. sites, margin.AerialPairs, Percent(margin.Commission).PadLeft(5)]);
            Table(
                $"{kind} error matrix: aerial counts down, field counts across",
                ["aerial", .. classes.Select(margin => margin.CountClass), "sites", "commission %"],
                [
                    .. body,
                    ["sites", .. classes.Select(margin => margin.FieldPairs), summary.Pairs, ""],
                    ["omission %", .. classes.Select(margin => Percent(margin.Omission)), "", ""],
                ]);
        }

        if (report.Fits.Count > 0)
        {
            Table(
                "Count-error model",
                ["form", "aerial", "pairs", "zero_share", "shape", "scale", "mean_trees"],
                report.Fits.Select(fit => new object?[]
                {
                    Names.Snake($"{fit.Form}"), fit.AerialClass, fit.Pairs, fit.ZeroShare, fit.Shape, fit.Scale, fit.MeanTrees,
                }));
        }

        foreach (var note in report.Fits.Select(fit => fit.Fallback).Append(summary.Note).OfType<string>())
        {
            print.Line($"\n{note}");
        }
    }

    private static string Percent(double? share) => AccuracyReport.Percent(share);

    private static List<AccuracyClass> ClassesOf(AccuracyReport report, MatrixKind kind) =>
        [.. report.Classes.Where(margin => margin.Matrix == kind)];

    private static IEnumerable<IEnumerable<int>> Counts(AccuracyReport report, MatrixKind kind) =>
        report.Cells.Where(cell => cell.Matrix == kind).GroupBy(cell => cell.AerialClass, cell => cell.Pairs);
}
