using System.IO.Compression;
using AdsPipeline.Engine.Compression;

namespace AdsPipeline.Engine.Downloads;

/// <summary>Undoes the compression that a server applies for the journey, which some do although it was not asked for.</summary>
internal static class ContentCoding
{
    /// <summary>The response's codings, in the order in which they were applied; null for none.</summary>
    public static string? Of(HttpResponseMessage response)
    {
        var codings = response.Content.Headers.ContentEncoding
            .Select(coding => coding.ToLowerInvariant().Replace("x-", "", StringComparison.Ordinal))
            .Where(coding => coding is "gzip" or "deflate" or "br")
            .ToList();
        return codings.Count == 0 ? null : string.Join(',', codings);
    }

    /// <summary>Decodes the file in place. Gzip is known by its content, since servers omit its header and also state it falsely.</summary>
    /// <param name="isGzipFile">Whether the file is itself gzip, as a .tar.gz is, so that one layer must stay.</param>
    /// <exception cref="InvalidDataException">The file is cut short or damaged, or it expands past the limit.</exception>
    public static void Decode(string path, string? codings, long maxBytes, bool isGzipFile = false)
    {
        var decoded = path + ".decoded";
        try
        {
            foreach (var coding in Enumerable.Reverse((codings ?? (isGzipFile ? "" : "gzip")).Split(',')))
            {
                if (coding == "" || (coding == "gzip" && FileSignature.PackingOf(path) != Packing.Gzip))
                {
                    continue;
                }

                Expand(path, coding, decoded, maxBytes);
                if (coding != "gzip" || !isGzipFile || FileSignature.PackingOf(decoded) == Packing.Gzip)
                {
                    File.Move(decoded, path, overwrite: true);
                }
            }
        }
        finally
        {
            File.Delete(decoded);
        }
    }

    private static void Expand(string path, string coding, string target, long maxBytes)
    {
        using (var source = Open(path, coding))
        using (var output = File.Create(target))
        {
            var buffer = new byte[1 << 16];
            while (Read(source, buffer) is > 0 and var count)
            {
                if (output.Position + count > maxBytes)
                {
                    throw new InvalidDataException($"it expands past the download limit of {maxBytes >> 20:N0} MB");
                }

                output.Write(buffer, 0, count);
            }
        }

        if (coding == "gzip" && !GzipFile.IsWhole(path, target))
        {
            throw new InvalidDataException("its end is missing");
        }
    }

    private static int Read(Stream source, byte[] buffer)
    {
        try
        {
            return source.Read(buffer);
        }
        catch (InvalidOperationException error)
        {
            // Brotli's way to report damage.
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static Stream Open(string path, string coding)
    {
        var file = File.OpenRead(path);
        // "deflate" should have zlib's header, whose low bits are 8, but some servers leave it out.
        var hasZlibHeader = (file.ReadByte() & 0x0F) == 8;
        file.Position = 0;
        return coding switch
        {
            "gzip" => new GZipStream(file, CompressionMode.Decompress),
            "br" => new BrotliStream(file, CompressionMode.Decompress),
            _ when hasZlibHeader => new ZLibStream(file, CompressionMode.Decompress),
            _ => new DeflateStream(file, CompressionMode.Decompress),
        };
    }
}
