using System.Runtime.InteropServices;

namespace AdsPipeline.Geo.Gdal;

internal sealed record GdalMessage(string Text, bool IsFailure);

/// <summary>Collects the errors and warnings that GDAL raises on this thread, until it is disposed.</summary>
/// <remarks>GDAL itself keeps only the last one, and a warning is often the only sign of lost data.</remarks>
internal sealed unsafe class GdalMessages : IDisposable
{
    private const int Warning = 2;
    private const int MostKept = 20;

    [ThreadStatic]
    private static GdalMessages? current;

    private readonly GdalMessages? outer = current;
    private List<GdalMessage>? heard;

    public GdalMessages()
    {
        current = this;
        Native.CPLErrorReset();
        Native.CPLPushErrorHandler(&Hear);
    }

    public IReadOnlyList<GdalMessage> All => (IReadOnlyList<GdalMessage>?)heard ?? [];

    public string? FirstFailure => heard?.Find(message => message.IsFailure)?.Text;

    public void Dispose()
    {
        Native.CPLPopErrorHandler();
        current = outer;
    }

    [UnmanagedCallersOnly]
    private static void Hear(int level, int number, nint text)
    {
        if (level < Warning || current is not { } listener)
        {
            return;
        }

        var message = new GdalMessage(GdalText.Decode(text).Trim().TrimEnd('.'), level >= Native.Failure);
        var heard = listener.heard ??= [];
        var hasRoom = heard.Count < MostKept || (message.IsFailure && listener.FirstFailure is null);
        if (hasRoom && !heard.Contains(message))
        {
            heard.Add(message);
        }
    }
}
