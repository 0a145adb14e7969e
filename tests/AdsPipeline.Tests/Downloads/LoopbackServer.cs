using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace AdsPipeline.Tests.Downloads;

internal sealed record Request(string Target, Dictionary<string, string> Headers)
{
    public string this[string header] => Headers.GetValueOrDefault(header);
}

/// <summary>A response, and the ways to botch it.</summary>
internal sealed record Reply(int Status, byte[] Body = null, params string[] Headers)
{
    public int? CutAfter { get; init; }

    /// <summary>Keeps the connection open and silent once the bytes are sent.</summary>
    public bool Stalls { get; init; }

    public bool DeclaresLength { get; init; } = true;

    /// <summary>What a well-behaved file server answers, with ETag, If-None-Match, Range and If-Range.</summary>
    public static Reply File(Request request, byte[] content, string tag = null)
    {
        tag ??= $"\"{Convert.ToHexString(SHA256.HashData(content))[..8]}\"";
        if (request["If-None-Match"] == tag)
        {
            return new(304, null, $"ETag: {tag}");
        }

        return request["Range"] is not null && request["If-Range"] == tag
            ? Range(request, content, $"ETag: {tag}")
            : new(200, content, $"ETag: {tag}");
    }

    public static Reply Range(Request request, byte[] content, string validator)
    {
        var from = int.Parse(request["Range"]["bytes=".Length..^1], CultureInfo.InvariantCulture);
        return new(206, content[from..], validator, $"Content-Range: bytes {from}-{content.Length - 1}/{content.Length}");
    }
}

/// <summary>An HTTP server on a free loopback port, written on a bare socket so that it can cut and stall its responses.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<Func<Request, Reply>> script = new();
    private readonly ConcurrentQueue<Request> requests = new();

    public LoopbackServer()
    {
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    /// <summary>The files served, by path, once the scripted replies are used up.</summary>
    public ConcurrentDictionary<string, byte[]> Files { get; } = new();

    /// <summary>Answers for any other path.</summary>
    public Func<Request, Reply> Otherwise { get; set; } = _ => new Reply(404);

    public IReadOnlyList<Request> Requests => [.. requests];

    public string Authority => $"127.0.0.1:{((IPEndPoint)listener.LocalEndpoint).Port}";

    public Uri Url(string target) => new($"http://{Authority}{target}");

    /// <summary>Scripts the replies to the next requests.</summary>
    public void Next(Func<Request, Reply> reply, int times = 1)
    {
        for (var time = 0; time < times; time++)
        {
            script.Enqueue(reply);
        }
    }

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (!stop.IsCancellationRequested)
        {
            _ = AnswerAsync(await listener.AcceptTcpClientAsync(stop.Token));
        }
    }

    private async Task AnswerAsync(TcpClient client)
    {
        using var connection = client;
        var stream = client.GetStream();
        using var reader = new StreamReader(stream);
        var request = new Request((await reader.ReadLineAsync()).Split(' ')[1], new(StringComparer.OrdinalIgnoreCase));
        while ((await reader.ReadLineAsync()).Split(": ", 2) is [var name, var value])
        {
            request.Headers[name] = value;
        }

        requests.Enqueue(request);
        var reply = script.TryDequeue(out var scripted) ? scripted(request)
            : Files.TryGetValue(request.Target.Split('?')[0], out var content) ? Reply.File(request, content)
            : Otherwise(request);
        if (reply is not null)
        {
            var body = reply.Body ?? [];
            string[] length = reply.DeclaresLength ? [$"Content-Length: {body.Length}"] : [];
            string[] head = [$"HTTP/1.1 {reply.Status} Status", "Connection: close", .. length, .. reply.Headers, "", ""];
            await stream.WriteAsync(Encoding.ASCII.GetBytes(string.Join("\r\n", head)));
            await stream.WriteAsync(body.AsMemory(0, Math.Min(body.Length, reply.CutAfter ?? body.Length)));
        }

        if (reply is null or { Stalls: true })
        {
            await Task.Delay(Timeout.Infinite, stop.Token);
        }
    }
}
