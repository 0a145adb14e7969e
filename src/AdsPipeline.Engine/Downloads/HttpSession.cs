using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Text;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Sends the requests for one address: follows redirects, guards its credentials, and turns silence into a fault.</summary>
internal sealed class HttpSession(Uri url, DownloadLimits limits, TimeProvider clock) : IDisposable
{
    private static readonly ProductInfoHeaderValue Product =
        new("AdsPipeline", typeof(HttpSession).Assembly.GetName().Version!.ToString(3));

    // Redirects are followed here, where credentials can be kept from other hosts. A proxy cannot reach this machine's loopback.
    private readonly HttpClient client = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public void Dispose() => client.Dispose();

    /// <summary>The first response that is not a redirect, with its body unread.</summary>
    /// <param name="target">The session's address, or another on its server.</param>
    public async Task<HttpResponseMessage> GetAsync(Uri target, Action<HttpRequestHeaders> addHeaders, CancellationToken cancellation)
    {
        for (var redirects = 0; redirects <= limits.MaxRedirects; redirects++)
        {
            using var request = NewRequest(target);
            addHeaders(request.Headers);
            var response = await GuardAsync(
                async token => await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token), cancellation);
            if ((int)response.StatusCode is not (301 or 302 or 303 or 307 or 308) || response.Headers.Location is not { } location)
            {
                return response;
            }

            response.Dispose();
            target = Follow(target, location);
        }

        throw new InputException($"{Redaction.Of(url)} redirects more than {limits.MaxRedirects} times. Check the address in a browser.");
    }

    /// <summary>Runs one network operation, reporting a stall or a broken connection as a passing fault.</summary>
    public async ValueTask<T> GuardAsync<T>(Func<CancellationToken, ValueTask<T>> operation, CancellationToken cancellation)
    {
        using var stall = new CancellationTokenSource(limits.Stall, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stall.Token, cancellation);
        try
        {
            return await operation(either.Token);
        }
        catch (HttpRequestException error) when (error.InnerException is AuthenticationException cause)
        {
            throw new InputException($"{Redaction.Of(url)} has no trusted secure connection: {cause.Message} Check the address.");
        }
        catch (Exception error) when (error is OperationCanceledException or HttpRequestException or IOException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new PassingFaultException(stall.IsCancellationRequested
                ? $"the server sent nothing for {limits.Stall.TotalSeconds} s"
                : $"the connection failed ({Redaction.Within(error.GetBaseException().Message).TrimEnd('.')})");
        }
    }

    private HttpRequestMessage NewRequest(Uri target)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, target.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped));
        request.Headers.UserAgent.Add(Product);

        // Byte ranges and checksums refer to the file itself, not to a compressed form of it.
        request.Headers.AcceptEncoding.ParseAdd("identity");
        if (url.UserInfo.Length > 0 && MayReceiveCredentials(target))
        {
            var pair = Uri.UnescapeDataString(url.UserInfo) + (url.UserInfo.Contains(':') ? "" : ":");
            request.Headers.Authorization = new(nameof(AuthenticationSchemes.Basic), Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
        }

        return request;
    }

    private bool MayReceiveCredentials(Uri target) =>
        target.IdnHost == url.IdnHost && (target.Port == url.Port || (target.IsDefaultPort && url.IsDefaultPort));

    private Uri Follow(Uri from, Uri location) =>
        Uri.TryCreate(from, location, out var to) && (to.Scheme == Uri.UriSchemeHttps || to.Scheme == from.Scheme)
            ? to
            : throw new InputException(
                $"{Redaction.Of(url)} redirects to a non-https address, which is not followed. Download the file and give its path.");
}
