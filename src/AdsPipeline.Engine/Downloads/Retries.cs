using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Tries again after pauses that double, and says why.</summary>
internal static class Retries
{
    /// <summary>Waits as the server asks, and longer in all for a file that it is preparing.</summary>
    public static ResiliencePipeline OfPassingFaults(
        DownloadRequest request, DownloadLimits limits, ILogger logger, TimeProvider clock)
    {
        bool IsWorthWaiting(Exception? error, int retries) =>
            error is PassingFaultException fault
            && !(fault.RetryAfter > limits.MaxRetryAfter)
            && retries < (fault.IsPreparing ? limits.RetriesWhilePreparing : limits.Retries);

        return Build(IsWorthWaiting, request, limits, logger, clock);
    }

    public static ResiliencePipeline Of<TFault>(DownloadRequest request, DownloadLimits limits, ILogger logger, TimeProvider clock)
        where TFault : Exception =>
        Build((error, retries) => error is TFault && retries < limits.Retries, request, limits, logger, clock);

    private static ResiliencePipeline Build(
        Func<Exception?, int, bool> shouldRetry, DownloadRequest request, DownloadLimits limits, ILogger logger, TimeProvider clock)
    {
        var options = new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(shouldRetry(attempt.Outcome.Exception, attempt.AttemptNumber)),
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = limits.FirstPause,
            DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as PassingFaultException)?.RetryAfter),
            OnRetry = attempt =>
            {
                logger.LogWarning(
                    "{Url}: {Fault}; trying again in {Seconds:0.#} s",
                    request.ToString(), attempt.Outcome.Exception?.Message, attempt.RetryDelay.TotalSeconds);
                return default;
            },
        };
        return new ResiliencePipelineBuilder { TimeProvider = clock }.AddRetry(options).Build();
    }
}
