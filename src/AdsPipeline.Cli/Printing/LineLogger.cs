using Microsoft.Extensions.Logging;

namespace AdsPipeline.Cli.Printing;

/// <summary>Logs plain lines, each with the time of day. Thread-safe.</summary>
internal sealed class LineLogger(Action<string> write) : ILogger
{
    private readonly Lock gate = new();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
        {
            return;
        }

        var prefix = logLevel >= LogLevel.Warning ? "warning: " : "";
        lock (gate)
        {
            write($"{DateTime.Now:HH:mm:ss} {prefix}{formatter(state, exception)}");
        }
    }
}
