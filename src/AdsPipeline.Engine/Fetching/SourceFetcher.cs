using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Downloads;
using AdsPipeline.Engine.FeatureServices;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using Microsoft.Extensions.Logging;

namespace AdsPipeline.Engine.Fetching;

/// <summary>Turns every `path` and `url` of the configuration into checksummed files on this machine.</summary>
internal sealed class SourceFetcher(ILogger logger, TimeProvider clock)
{
    /// <summary>Needed only to read a WFS.</summary>
    public NorthingFirstTest? IsNorthingFirst { get; init; }

    public async Task<List<SourceFile>> FetchAsync(RunRequest request, CancellationToken cancellation)
    {
        var downloader = new Downloader(request.Output.Downloads, logger, clock);
        var checksums = Checksums(request);
        var files = new List<SourceFile>();
        foreach (var (key, source) in request.Config.Sources)
        {
            files.AddRange(Local(key, source, request, checksums, cancellation));
            var (addresses, found) = (Addresses(key, source, request.Config), new List<SourceFile>());
            foreach (var address in addresses)
            {
                var wanted = new DownloadRequest(address.Url, source.Sha256, address.Required, request.Offline) { Part = address.Part };
                var maker = address.IsService ? ServiceCopier(source, request, downloader.Limits) : null;
                found.AddRange(await downloader.GetAsync(wanted, maker, cancellation) is { } download ? [address.ToFile(download)] : []);
            }

            if (found.Count == 0 && addresses.Count > 0 && !request.Offline)
            {
                logger.LogWarning(
                    "{Key}: no year's file was found, starting with {Url}. If any is published, check the address and its credentials",
                    key, addresses[0].Name);
            }

            var years = found.Select(file => file.Year).ToList();
            foreach (var gap in addresses.Where(address => address.Year < years.Max() && !years.Contains(address.Year)))
            {
                logger.LogWarning("{Url} was not found, though a later year was; the results have no {Year}", gap.Name, gap.Year);
            }

            files.AddRange(found);
        }

        checksums.Save();
        return files;
    }

    /// <summary>The files as far as they are known without the network. One that must yet be downloaded is stale and has no path.</summary>
    public List<SourceFile> Known(RunRequest request)
    {
        var checksums = Checksums(request);
        return [.. request.Config.Sources.SelectMany(entry =>
            Local(entry.Key, entry.Source, request, checksums, default).Concat(Cached(entry.Key, entry.Source, request)))];
    }

    /// <summary>The downloads that a run without the network would use.</summary>
    public IEnumerable<SourceFile> Downloaded(RunRequest request) =>
        request.Config.Sources.SelectMany(entry => Cached(entry.Key, entry.Source, request)).Where(file => !file.IsStale);

    private KnownChecksums Checksums(RunRequest request) =>
        new(request.Output, clock, isForgotten: request.Force.Contains(FetchStage.StageName));

    private EditionMaker ServiceCopier(DataSource source, RunRequest request, DownloadLimits limits) => (download, entry, cancellation) =>
    {
        var isForced = request.Force.Contains(FetchStage.StageName);
        var wanted = new ServiceRequest(download, source.Layers, HasCrs: source.Crs is not null, isForced);
        var axes = IsNorthingFirst ?? (_ => throw new InvalidOperationException("This pipeline knows no coordinate systems."));
        return new ServiceTransfer(wanted, axes, limits, logger, clock).RunAsync(entry, cancellation);
    };

    private IEnumerable<SourceFile> Cached(string key, DataSource source, RunRequest request)
    {
        var downloader = new Downloader(request.Output.Downloads, logger, clock);
        return Addresses(key, source, request.Config)
            .Select(address => downloader.Cached(address.Url, source.Sha256, address.Part) is { } download ? address.ToFile(download)
                : address.Required ? new SourceFile(key, source, address.Name, "", "", 0, default, address.Year) { IsStale = true }
                : null)
            .OfType<SourceFile>();
    }

    private static SourceFile[] Local(
        string key, DataSource source, RunRequest request, KnownChecksums checksums, CancellationToken cancellation)
    {
        var paths = source.Path is null ? [] : LocalPaths.Expand(source.Path, request.Config.Folder);
        var files = new SourceFile[paths.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = request.Threads, CancellationToken = cancellation };
        Parallel.For(0, paths.Count, parallel, i =>
        {
            var name = Path.IsPathRooted(source.Path) ? paths[i] : Path.GetRelativePath(request.Config.Folder, paths[i]).Replace('\\', '/');
            try
            {
                var (sha256, bytes) = SourceFile.Checksum(paths[i], checksums.Sha256Of);
                files[i] = new SourceFile(key, source, name, paths[i], sha256, bytes, File.GetLastWriteTimeUtc(paths[i]));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException($"{name}: cannot be read: {error.Message}", error);
            }
        });
        return files.FirstOrDefault(file => source.Sha256?.Equals(file.Sha256, StringComparison.OrdinalIgnoreCase) == false) is { } wrong
            ? throw request.Config.Error(
                $"{key}.sha256", $"{wrong.Name} has the checksum {wrong.Sha256}. Get the right file, or update `sha256`.")
            : files;
    }

    private List<Address> Addresses(string key, DataSource source, PipelineConfig config)
    {
        if (source.Url is not { } template)
        {
            return [];
        }

        // Addresses that differ only in a hidden query value, or in the layers taken from a service, must have different names.
        var isAmbiguous = config.Sources.Any(other => other.Source.Url is { } url
            && Redaction.OfAddress(url) == Redaction.OfAddress(template)
            && (url != template || PartOf(other.Source) != PartOf(source)));
        var hidesYear = source.HasYearlyUrl && !Redaction.OfAddress(template).Contains("{year}", StringComparison.Ordinal);
        Address At(Uri url, int? year, bool required)
        {
            var name = Redaction.Of(url) + (isAmbiguous ? $" ({key})" : "") + (hidesYear ? $" ({year})" : "");
            return new(key, source, url, name, year, required);
        }

        return source.HasYearlyUrl
            ? [.. Years(source).Select(entry => At(new Uri(template.Replace("{year}", $"{entry.Year}")), entry.Year, entry.Required))]
            : [At(new Uri(template), null, required: true)];
    }

    /// <summary>A year is not required if it may not be published yet: this one, the one before, or any in a range with no end.</summary>
    private IEnumerable<(int Year, bool Required)> Years(DataSource source)
    {
        var now = clock.GetUtcNow().Year;
        return source.YearRanges
            .SelectMany(range => Enumerable.Range(range.First, Math.Max(0, Math.Min(range.Last ?? now, now) - range.First + 1))
                .Select(year => (Year: year, Required: range.Last is not null && year < now - 1)))
            .GroupBy(entry => entry.Year, (year, same) => (year, same.Any(entry => entry.Required)));
    }

    /// <summary>The `layers` of a service whose address names none, since they then decide what is downloaded.</summary>
    private static string? PartOf(DataSource source)
    {
        var address = new ServiceAddress(new Uri(source.Url!.Replace("{year}", "2000", StringComparison.Ordinal)));
        return address is { Kind: not null, ArcGisLayer: null, TypeNames: null } && source.Layers.Count > 0
            ? string.Join('\n', source.Layers)
            : null;
    }

    private sealed record Address(string Key, DataSource Source, Uri Url, string Name, int? Year, bool Required)
    {
        public bool IsService => new ServiceAddress(Url).Kind is not null;

        public string? Part => PartOf(Source);

        public SourceFile ToFile(Download download) =>
            new(Key, Source, Name, download.Path, download.Sha256, download.Bytes, download.RetrievedAt.UtcDateTime, Year);
    }
}
