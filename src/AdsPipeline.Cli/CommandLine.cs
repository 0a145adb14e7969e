using System.CommandLine;
using System.CommandLine.Parsing;
using AdsPipeline.Engine.Downloads;
using AdsPipeline.Engine.Operations;

namespace AdsPipeline.Cli;

/// <summary>A top-level command. Every class that implements this is part of the program.</summary>
internal interface ICliCommand
{
    Command Build();
}

/// <summary>Parses the arguments, runs a command, and turns what it throws into a message and an exit code.</summary>
internal static class CommandLine
{
    /// <param name="output">For results.</param>
    /// <param name="error">For progress, logs and errors.</param>
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var root = new RootCommand("From yearly forest aerial detection surveys to DuckDB, hot spots and next year's flight plan.");
        var commands = typeof(CommandLine).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ICliCommand)))
            .Select(type => (ICliCommand)Activator.CreateInstance(type)!).Select(command => command.Build());
        foreach (var command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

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

    private static string Invocation(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{Invocation(parent)} {command.Command.Name}" : "adspipe";
}
