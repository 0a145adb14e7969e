using System.Net;
using System.Text.Json;
using System.Xml;
using AdsPipeline.Engine.Downloads;
using Microsoft.Extensions.Logging;
using Polly;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>The service understood a request and will not answer it.</summary>
internal sealed class ServiceRefusalException(ErrorReply reply) : Exception(reply.Text)
{
    public ErrorReply Reply => reply;
}

/// <summary>Asks one service questions, one at a time, and repeats each until a whole reply has been understood.</summary>
internal sealed class ServiceClient : IDisposable
{
    private readonly DownloadRequest request;
    private readonly string replyPath;
    private readonly DownloadLimits limits;
    private readonly TimeProvider clock;
    private readonly HttpSession session;
    private readonly ResiliencePipeline retries;

    /// <param name="folder">Where replies are put until they have been read.</param>
    public ServiceClient(DownloadRequest request, string folder, DownloadLimits limits, ILogger logger, TimeProvider clock)
    {
        this.request = request;
        this.limits = limits;
        this.clock = clock;
        replyPath = Path.Combine(Directory.CreateDirectory(folder).FullName, "reply");
        // A service runs its query before it sends the first byte.
        session = new HttpSession(request.Url, limits with { Stall = 2 * limits.Stall }, clock);
        retries = Retries.OfPassingFaults(request, limits, logger, clock);
    }

    public DownloadRequest Request => request;

    /// <summary>
    /// Set once the service has counted its features. It has then accepted the address and the filter,
    /// so later errors are taken for passing ones, whatever their code.
    /// </summary>
    public bool IsProven { get; set; }

    public Task<JsonDocument> JsonAsync(Uri address, CancellationToken cancellation) =>
        AskAsync(_ => address, reply => JsonDocument.Parse(reply), cancellation);

    /// <param name="address">Gives the request, from the number of failures so far.</param>
    /// <param name="read">Called again for each attempt.</param>
    public async Task<T> AskAsync<T>(Func<int, Uri> address, Func<Stream, T> read, CancellationToken cancellation)
    {
        var failures = 0;
        return await retries.ExecuteAsync(
            async token =>
            {
                try
                {
                    await ReceiveAsync(address(failures++), token);
                    using var reply = File.OpenRead(replyPath);
                    return read(reply);
                }
                catch (Exception error) when (error is JsonException or XmlException or InvalidDataException)
                {
                    throw new PassingFaultException(DownloadedContent.IsWebPage(replyPath)
                        ? "the server sent a web page instead of data"
                        : "the reply was cut short, or is not what was asked for");
                }
                finally
                {
                    // A reply may echo the token.
                    File.Delete(replyPath);
                }
            },
            cancellation);
    }

    public void Dispose() => session.Dispose();

    private async Task ReceiveAsync(Uri address, CancellationToken cancellation)
    {
        using var response = await session.GetAsync(
            address,
            headers =>
            {
                headers.AcceptEncoding.ParseAdd("gzip");
                // A cached count or page could be older than the others.
                headers.CacheControl = new() { NoCache = true };
            },
            cancellation);
        await SaveAsync(response, cancellation);
        ContentCoding.Decode(replyPath, ContentCoding.Of(response), limits.MaxReplyBytes);

        var status = (int)response.StatusCode;
        var error = HttpStatus.IsPassing(status) ? null : ErrorReply.In(replyPath, request.Url);
        if (error is not null)
        {
            throw error.IsPassing || (IsProven && !error.IsAboutCredentials)
                ? error.ToPassingFault()
                : new ServiceRefusalException(error);
        }

        if (response.StatusCode != HttpStatusCode.OK)
        {
            throw IsProven && status is 400 or 403 or 404 or 410
                ? new PassingFaultException(HttpStatus.Answer(response))
                : HttpStatus.Refusal(request, response, clock);
        }
    }

    private async Task SaveAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        var buffer = new byte[1 << 16];
        await using var file = File.Create(replyPath);
        while (await session.GuardAsync(token => body.ReadAsync(buffer, token), cancellation) is > 0 and var count)
        {
            if (file.Position + count > limits.MaxReplyBytes)
            {
                throw new InputException(
                    $"{request}: one reply is larger than the limit of {limits.MaxReplyBytes >> 20:N0} MB. "
                    + "Download the layer as a file, and give its path.");
            }

            file.Write(buffer, 0, count);
        }
    }
}
