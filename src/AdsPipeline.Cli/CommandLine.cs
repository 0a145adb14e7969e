using System.CommandLine;
using System.CommandLine.Parsing;
using AdsPipeline.Downloads;
using DuckDB.NET.Data;

namespace AdsPipeline.Cli;

/// <summary>A top-level command. Every class that implements this is part of the program.</summary>
internal interface ICliCommand
{
    Command Build();
}

/// <summary>Parses the arguments, runs a command, and turns what it throws into a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Done = 0, Failed = 1, BadInput = 2, TryLater = 75, Interrupted = 130;

    private const string DiskFullRemedy = "Free some space, as with `adspipe prune`, and run again. "
        + "Published results and finished work are kept.";

    /// <param name="output">For results.</param>
    /// <param name="error">For progress, logs and errors.</param>
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var root = new RootCommand("From yearly forest aerial detection surveys to DuckDB, hot spots and next year's flight plan.");
        var commands = Discovery.Instances<ICliCommand>().Select(command => command.Build());
        foreach (var command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed is { Errors.Count: > 0, Action: System.CommandLine.Invocation.ParseErrorAction })
        {
            var problems = parsed.Errors.Select(problem => $"error: {Redaction.Within(problem.Message)}\n");
            await error.WriteLineAsync($"{string.Concat(problems)}See `{Invocation(parsed.CommandResult)} --help`.");
            return BadInput;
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
            var (code, message) = Describe(thrown);
            await error.WriteLineAsync(message);
            return code;
        }
    }

    /// <summary>Only a fault of the program itself shows a stack trace.</summary>
    public static (int Code, string Message) Describe(Exception thrown)
    {
        var (code, message) = Classify(thrown);
        return (code, Redaction.Within(message));
    }

    private static (int Code, string Message) Classify(Exception thrown) => thrown switch
    {
        AggregateException { InnerException: { } first } => Classify(first),
        InputException => (BadInput, $"error: {thrown.Message}"),
        TryLaterException => (TryLater, $"try later: {thrown.Message}"),
        OperationCanceledException => (Interrupted, "Interrupted. Finished work is kept, and the next run goes on from it."),
        _ when IsDiskFull(thrown) => (Failed, $"error: the disk is full. {DiskFullRemedy} ({thrown.Message})"),
        IOException or UnauthorizedAccessException => (Failed, $"error: {thrown.Message}"),
        DuckDBException when thrown.Message.Contains("IO Error", StringComparison.Ordinal) => (Failed, $"error: {thrown.Message}"),
        _ => (Failed, $"error: adspipe itself failed. Please report this:\n{thrown}"),
    };

    private static string Invocation(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{Invocation(parent)} {command.Command.Name}" : "adspipe";

    // .NET, DuckDB and GDAL each wrap the system's words for it in their own way.
    private static bool IsDiskFull(Exception thrown) =>
        thrown.Message.Contains("No space left", StringComparison.Ordinal)
        || thrown.Message.Contains("not enough space", StringComparison.Ordinal)
        || thrown.Message.Contains("quota exceeded", StringComparison.Ordinal);
}
