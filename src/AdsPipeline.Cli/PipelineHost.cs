using AdsPipeline.Engine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Cli;

internal static class PipelineHost
{
    /// <summary>A host that logs plain lines. It reads no settings of its own: pipeline.yaml is the only configuration.</summary>
    /// <param name="configure">Registers services in place of the defaults.</param>
    public static IHost Create(Action<string> log, Action<IServiceCollection>? configure = null) =>
        CreateWith(logging => logging.AddProvider(new LineLogger(log)), configure);

    public static IHost CreateWith(Action<ILoggingBuilder> addLogger, Action<IServiceCollection>? configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        addLogger(builder.Logging);
        configure?.Invoke(builder.Services);
        builder.Services.AddPipeline();
        return builder.Build();
    }

    private sealed class LineLogger(Action<string> write) : ILoggerProvider, ILogger
    {
        private readonly Lock gate = new();

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            lock (gate)
            {
                write($"{DateTime.Now:HH:mm:ss} {(logLevel >= LogLevel.Warning ? "warning: " : "")}{formatter(state, exception)}");
            }
        }

        public void Dispose()
        {
        }
    }
}
