using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli;

/// <summary>[CONFIG], --output and --set, for the commands that work on a project.</summary>
internal sealed class ProjectOptions
{
    private readonly Argument<string?> config =
        new("CONFIG") { Description = "The configuration file; ./pipeline.yaml by default.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> output = OutputOption();
    private readonly Option<string[]> overrides =
        new("--set") { Description = "Overrides a setting; may be repeated.", HelpName = "key.path=value" };

    public ProjectOptions(Command command)
    {
        config.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', '-', ..] } unknown])
            {
                result.AddError(
                    $"Unknown option '{unknown.Value}'. {Names.Suggest(unknown.Value, command.Options.Select(option => option.Name))}");
            }
        });
        command.Add(config);
        command.Add(output);
        command.Add(overrides);
    }

    public static Option<string?> OutputOption() =>
        new("--output") { Description = "The results folder, in place of the configuration's `output`.", HelpName = "DIR" };

    /// <summary>For commands without CONFIG: --output, else the `output` of ./pipeline.yaml, else ./out.</summary>
    public static OutputFolder ResultsFolder(string? option) => option is null && File.Exists(PipelineConfig.DefaultFile)
        ? StageList.Standard.Load().OutputFolder()
        : new OutputFolder(Path.GetFullPath(option ?? "out"));

    /// <summary>Reads the configuration afresh.</summary>
    public RunRequest Request(ParseResult parsed) =>
        StageList.Standard.Request(parsed.GetValue(config), parsed.GetValue(output), parsed.GetValue(overrides));
}
