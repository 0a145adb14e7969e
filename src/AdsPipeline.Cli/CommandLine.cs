using System.CommandLine;
using System.CommandLine.Parsing;
using AdsPipeline.Cli.Commands;
using AdsPipeline.Cli.Commands.Crowns;
using AdsPipeline.Cli.Commands.FollowUp;
using AdsPipeline.Cli.Commands.Sampling;
using AdsPipeline.Cli.Commands.Worker;
using AdsPipeline.Engine.Downloads;
using AdsPipeline.Engine.Operations;

namespace AdsPipeline.Cli;

/// <summary>Parses the arguments, runs a command, and turns what it throws into a message and an exit code.</summary>
internal static class CommandLine
{
    /// <param name="output">For results.</param>
    /// <param name="error">For progress, logs and errors.</param>
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        // Building the other commands would be a tenth of a run that has nothing to do.
        var root = args is ["run", ..] ? RootOf([new RunCommand()]) : Root();
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed is { Errors.Count: > 0, Action: System.CommandLine.Invocation.ParseErrorAction })
        {
            var problems = parsed.Errors.Select(problem => $"error: {Redaction.Within(problem.Message)}\n");
            await error.WriteLineAsync($"{string.Concat(problems)}See `{Invocation(parsed.CommandResult)} --help`.");
            return ExitCodes.BadInput;
        }

        try
        {
            var settings = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
            };
            return await parsed.InvokeAsync(settings, cancellation);
        }
        catch (Exception thrown)
        {
            var (code, message) = ExitCodes.Describe(thrown);
            await error.WriteLineAsync(message);
            return code;
        }
    }

    public static RootCommand Root() => RootOf(Commands());

    private static RootCommand RootOf(ICliCommand[] commands)
    {
        var root = new RootCommand("From yearly forest aerial detection surveys to DuckDB, hot spots and next year's flight plan.");
        foreach (var command in commands)
        {
            root.Add(command.Build());
        }

        return root;
    }

    /// <summary>In the order of the help. Each is made afresh, because a parse keeps state in its options.</summary>
    private static ICliCommand[] Commands() =>
    [
        new DoctorCommand(),
        new InitCommand(),
        new InspectCommand(),
        new RunCommand(),
        new StatusCommand(),
        new QueryCommand(),
        new PlanCommand(),
        new EstimateCommand(),
        new SimulateCommand(),
        new AccuracyCommand(),
        new AllocateCommand(),
        new AdaptiveCommand(),
        new CrownsCommand(),
        new WorkerCommand(),
        new HealthCommand(),
        new PruneCommand(),
        new SchemaCommand(),
        new RunTaskCommand(),
    ];

    private static string Invocation(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{Invocation(parent)} {command.Command.Name}" : "adspipe";
}
