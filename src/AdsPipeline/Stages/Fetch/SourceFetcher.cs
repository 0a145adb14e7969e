using AdsPipeline.Configuration;
using AdsPipeline.Downloads;
using AdsPipeline.Engine;
using AdsPipeline.Sources;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Stages.Fetch;

/// <summary>Turns every `path` and `url` of the configuration into checksummed files on this machine.</summary>
internal sealed class SourceFetcher(ILogger<SourceFetcher> logger, TimeProvider clock)
{
    public async Task<List<SourceFile>> FetchAsync(RunRequest request, CancellationToken cancellation)
    {
        var downloader = new Downloader(request.Output.Downloads, logger, clock);
        var files = new List<SourceFile>();
        foreach (var (key, source) in request.Config.Sources)
        {
            files.AddRange(Local(key, source, request, cancellation));
            foreach (var (url, year, required) in Addresses(source))
            {
                if (await downloader.GetAsync(new DownloadRequest(url, source.Sha256, required, request.Offline), cancellation) is { } download)
                {
                    files.Add(Downloaded(key, source, url, year, download));
                }
            }
        }

        return files;
    }

    /// <summary>The files as far as they are known without the network. One that must yet be downloaded is stale and has no path.</summary>
    public List<SourceFile> Known(RunRequest request)
    {
        var downloader = new Downloader(request.Output.Downloads, logger, clock);
        IEnumerable<SourceFile> Remote(string key, DataSource source) => Addresses(source)
            .Select(address => downloader.Cached(address.Url, source.Sha256) is { } download ? Downloaded(key, source, address.Url, address.Year, download)
                : address.Required ? new SourceFile(key, source, Redaction.Of(address.Url), "", "", 0, default, address.Year) { IsStale = true }
                : null)
            .OfType<SourceFile>();
        return [.. request.Config.Sources.SelectMany(entry => Local(entry.Key, entry.Source, request, default).Concat(Remote(entry.Key, entry.Source)))];
    }

    private static SourceFile Downloaded(string key, DataSource source, Uri url, int? year, Download download) =>
        new(key, source, Redaction.Of(url), download.Path, download.Sha256, download.Bytes, download.RetrievedAt.UtcDateTime, year);

    private static SourceFile[] Local(string key, DataSource source, RunRequest request, CancellationToken cancellation)
    {
        var paths = source.Path is null ? [] : LocalPaths.Expand(source.Path, request.Config.Folder);
        var files = new SourceFile[paths.Count];
        Parallel.For(0, paths.Count, new ParallelOptions { MaxDegreeOfParallelism = request.Threads, CancellationToken = cancellation }, i =>
        {
            var name = Path.IsPathRooted(source.Path) ? paths[i] : Path.GetRelativePath(request.Config.Folder, paths[i]).Replace('\\', '/');
            try
            {
                var (sha256, bytes) = SourceFile.Checksum(paths[i]);
                files[i] = new SourceFile(key, source, name, paths[i], sha256, bytes, File.GetLastWriteTimeUtc(paths[i]));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException($"{name}: cannot be read: {error.Message}", error);
            }
        });
        return files.FirstOrDefault(file => source.Sha256?.Equals(file.Sha256, StringComparison.OrdinalIgnoreCase) == false) is { } wrong
            ? throw request.Config.Error($"{key}.sha256", $"{wrong.Name} has the checksum {wrong.Sha256}. Get the right file, or update `sha256`.")
            : files;
    }

    /// <summary>A year is not required if it may not be published yet: this one, the one before, or any in a range with no end.</summary>
    private IEnumerable<(Uri Url, int? Year, bool Required)> Addresses(DataSource source)
    {
        if (source is not SurveySource { HasYearlyUrl: true } yearly)
        {
            return source.Url is null ? [] : [(new Uri(source.Url), null, true)];
        }

        var now = clock.GetUtcNow().Year;
        return yearly.YearRanges
            .SelectMany(range => Enumerable.Range(range.First, Math.Max(0, Math.Min(range.Last ?? now, now) - range.First + 1))
                .Select(year => (new Uri(source.Url!.Replace("{year}", $"{year}")), (int?)year, range.Last is not null && year < now - 1)))
            .DistinctBy(address => address.Item2);
    }
}
