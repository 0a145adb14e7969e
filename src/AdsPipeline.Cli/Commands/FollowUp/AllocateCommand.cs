using System.CommandLine;
using AdsPipeline.Cli.Options;
using AdsPipeline.Cli.Printing;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Stages.FollowUp.Allocate;

namespace AdsPipeline.Cli.Commands.FollowUp;

internal sealed class AllocateCommand : ICliCommand
{
    private const string PilotHelp =
        "A CSV, Excel or Parquet table with stratum, frame_plots, photo_plot, photo_count, ground_probability and ground_count.";

    private static readonly string[] PlanKeys =
        ["relative_variances", "frame_plots", "target_se", "budget", "ground_plots", "photo_cost", "ground_cost", "host", "plot_acres"];

    public Command Build()
    {
        var command = new Command("allocate", "Plan, draw and estimate a three-stage photo and ground survey of dead trees.")
        {
            ThreeStageDrawCommands.Photos(), ThreeStageDrawCommands.Subsample(), ThreeStageDrawCommands.Ground(), Estimate(), Simulate(),
        };
        var read = AddModelOptions(command, PlanKeys);
        command.Add(new FormatOption());
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            var (model, settings) = read(parsed);
            if (print.Format == RowFormat.Table && model.Estimates.Count > 0)
            {
                print.Rows(model.Estimates);
                print.Line();
            }

            var rows = Attainable(print, SurveyPlan.Optimise(model, settings));
            var hasSeveralGoals = settings.Targets.Count + settings.Budget.Count > 1;
            print.Rows(rows, column => column switch
            {
                "design" or "stratum" => model.Estimates.Count > 0,
                "target_se" => hasSeveralGoals && settings.Targets.Count > 0,
                "budget" => hasSeveralGoals && settings.Budget.Count > 0,
                _ => column != "note",
            });
        });
        return command;
    }

    private static Command Estimate()
    {
        var pilot = new Argument<string>("PILOT") { Description = PilotHelp };
        var format = new FormatOption();
        var command =
            new Command("estimate", "Estimate the dead trees, their standard error and the three variance components.") { pilot, format };

        // Costs play no part in an estimate, and giving some keeps warnings about them away.
        var settings = new AllocateSettings { PhotoCost = 1, GroundCost = 1 };
        command.SetAction(parsed =>
        {
            var print = new Printer(parsed);
            print.Rows(SurveyModel.FromPilot(parsed.GetRequiredValue(pilot), settings, print.Warn).Estimates);
        });
        return command;
    }

    private static Command Simulate()
    {
        var command = new Command("simulate", "Carry out each allocation many times on a synthetic forest with the same components.");
        var read = AddModelOptions(command, [.. PlanKeys, "replicates"]);
        var seed = CommonFlags.Seed();
        command.Add(seed);
        command.Add(new FormatOption());
        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            var print = new Printer(parsed);
            var (model, settings) = read(parsed);
            var plan = SurveyPlan.Optimise(model, settings);
            Attainable(print, plan);
            var rows =
                plan.Simulate(settings.Replicates, seed.OrDefault(parsed), new() { CancellationToken = cancellation }, print.Warn);
            print.Rows(rows, column => column != "budget" || settings.Budget.Count > 0);
        }, cancellation));
        return command;
    }

    private static Func<ParseResult, (SurveyModel, AllocateSettings)> AddModelOptions(Command command, string[] keys)
    {
        var pilot = new Argument<string?>("PILOT") { Description = PilotHelp, Arity = ArgumentArity.ZeroOrOne };
        command.Add(pilot);
        var options = new SettingOptions<AllocateSettings>(command, keys);
        return parsed =>
        {
            var path = parsed.GetValue(pilot);
            if (path is null && !options.IsGiven(parsed, "relative_variances"))
            {
                throw new InputException("Give a pilot survey's file, or --relative-variances V1,V2,V3. See `adspipe allocate --help`.");
            }

            var settings = options.Read(parsed, new AllocateSettings { Pilot = path is null ? null : new DataSource { Path = path } });
            var model = path is null ? SurveyModel.FromComponents(settings) : SurveyModel.FromPilot(path, settings, new Printer(parsed).Warn);
            return (model, settings);
        };
    }

    /// <summary>Explains each goal that cannot be met, and fails if none can.</summary>
    private static List<ThreeStageAllocationRow> Attainable(Printer print, SurveyPlan plan)
    {
        var reasons = plan.Rows.Where(row => row.Note is not null)
            .Select(row => $"{(row.Design == StrataUse.Separate ? $"Stratum '{row.Stratum}'" : row.Design)}: {row.Note}").ToList();
        if (reasons.Count == plan.Rows.Count)
        {
            throw new InputException(string.Join("\n  ", reasons.Prepend("No allocation is possible.")));
        }

        reasons.ForEach(print.Warn);
        return [.. plan.Rows.Where(row => row.Note is null)];
    }
}
