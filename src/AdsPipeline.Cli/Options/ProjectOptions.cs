using System.CommandLine;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Cli.Options;

/// <summary>[CONFIG], --output and --set, for the commands that work on a project.</summary>
internal sealed class ProjectOptions
{
    private readonly Argument<string?> config =
        new("CONFIG") { Description = "The configuration file; ./pipeline.yaml by default.", Arity = ArgumentArity.ZeroOrOne };
    private readonly TextFlag output = CommonFlags.Output();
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

    /// <summary>For commands without CONFIG: --output, else the `output` of ./pipeline.yaml, else ./out.</summary>
    public static OutputFolder ResultsFolder(string? option) => option is null && File.Exists(PipelineConfig.DefaultFile)
        ? StageList.Standard.Load().OutputFolder()
        : new OutputFolder(Path.GetFullPath(option ?? "out"));

    public string? Output(ParseResult parsed) => output.Value(parsed);

    /// <summary>Whether CONFIG or --set is given.</summary>
    public bool NamesConfig(ParseResult parsed) => parsed.GetValue(config) is not null || parsed.GetValue(overrides) is { Length: > 0 };

    /// <summary>Reads the configuration afresh.</summary>
    public RunRequest Request(ParseResult parsed) =>
        StageList.Standard.Request(parsed.GetValue(config), Output(parsed), parsed.GetValue(overrides));
}
