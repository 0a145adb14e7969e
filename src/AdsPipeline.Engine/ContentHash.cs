using System.IO.Hashing;
using System.Text;

namespace AdsPipeline.Engine;

/// <summary>The hash of keys and work files. It guards against accident, not attack, and must keep up with the disk.</summary>
internal static class ContentHash
{
    public static string OfText(string text) => Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(text)));

    public static string OfParts(IEnumerable<string> parts) => OfText(string.Join('\0', parts));

    public static string OfFile(string path)
    {
        var hash = new XxHash128();
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        Span<byte> buffer = stackalloc byte[1 << 16];
        for (int read; (read = file.Read(buffer)) > 0;)
        {
            hash.Append(buffer[..read]);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
