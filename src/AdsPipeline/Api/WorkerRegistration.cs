using AdsPipeline.Engine.Operations;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace AdsPipeline;

public static class WorkerRegistration
{
    /// <summary>
    /// Runs the pipeline on its `schedule` for as long as the host runs, as `adspipe worker` does, with the host's logging.
    /// Call it once for each project.
    /// </summary>
    public static IServiceCollection AddAdsPipelineWorker(this IServiceCollection services, Pipeline pipeline, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(pipeline);
        return services.AddLogging().AddSingleton<IHostedService>(provider => Pipeline.InInvariantCulture(() =>
        {
            var job = new WorkerJob(pipeline.Request(options), () => pipeline.Request(options), Once: false);
            return new InvariantWorker(pipeline.Definition.Worker(job, provider));
        }));
    }

    /// <summary>Starts the worker in the invariant culture, and ends as it does, so that the host hears of a failure to start.</summary>
    private sealed class InvariantWorker(PipelineWorker worker) : BackgroundService
    {
        public override void Dispose()
        {
            worker.Dispose();
            base.Dispose();
        }

        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            Pipeline.UseInvariantCulture();
            await worker.StartAsync(stoppingToken);
            await worker.ExecuteTask!;
        }
    }
}
