using System.IO.Compression;

namespace AdsPipeline.Tests.Downloads;

/// <summary>Content as a server compresses it for the journey.</summary>
internal static class Coded
{
    public static byte[] Gzip(byte[] content) => As("gzip", content);

    public static byte[] As(string coding, byte[] content)
    {
        var output = new MemoryStream();
        using (Stream coder = coding switch
        {
            "gzip" => new GZipStream(output, CompressionLevel.Optimal),
            "deflate" => new ZLibStream(output, CompressionLevel.Optimal),
            _ => new BrotliStream(output, CompressionLevel.Fastest),
        })
        {
            coder.Write(content);
        }

        return output.ToArray();
    }
}
