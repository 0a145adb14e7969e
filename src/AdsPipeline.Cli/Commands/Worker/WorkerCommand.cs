using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using AdsPipeline.Cli.Options;
using AdsPipeline.Engine.Operations;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Cli.Commands.Worker;

internal sealed class WorkerCommand : ICliCommand
{
    public Command Build()
    {
        var once = new Option<bool>("--once") { Description = "Run now and exit as `run` would, keeping the logs, history and status." };
        var command = new Command("worker", "Run on the configuration's `schedule` until stopped, with JSON logs.") { once };
        var options = new RunFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var job = new WorkerJob(options.Request(parsed), () => options.Request(parsed), parsed.GetValue(once));

            // The host reads no settings of its own: pipeline.yaml is the only configuration.
            var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
            LogAsJson(builder.Logging);
            builder.Services.Configure<ConsoleLifetimeOptions>(lifetime => lifetime.SuppressStatusMessages = true);
            builder.Services.AddHostedService(services => StageList.Standard.Worker(job, services));
            using var host = builder.Build();
            var worker = host.Services.GetServices<IHostedService>().OfType<PipelineWorker>().Single();
            await host.StartAsync(cancellation);
            await Task.WhenAny(worker.ExecuteTask!, host.WaitForShutdownAsync(cancellation));
            await host.StopAsync(CancellationToken.None);

            // Throws whatever kept the worker from starting.
            await worker.ExecuteTask!;
            return worker.ExitCode;
        });
        return command;
    }

    private static void LogAsJson(ILoggingBuilder logging) => logging
        .AddFilter("Microsoft", LogLevel.None)
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .AddJsonConsole(json =>
        {
            (json.UseUtcTimestamp, json.TimestampFormat) = (true, "yyyy-MM-ddTHH:mm:ss.fffZ");
            json.JsonWriterOptions = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        });
}
