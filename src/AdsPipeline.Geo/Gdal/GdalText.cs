using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace AdsPipeline.Geo.Gdal;

internal static unsafe class GdalText
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>
    /// A shapefile without a .cpg is in practice Windows-1252. GDAL passes its bytes on untouched, or takes them for Latin-1,
    /// which turns dashes and curly quotes into control characters.
    /// </summary>
    public static string Decode(nint text)
    {
        var bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text);
        if (!Utf8.IsValid(bytes))
        {
            return Windows1252.GetString(bytes);
        }

        var decoded = Encoding.UTF8.GetString(bytes);
        var takenForLatin1 = decoded.AsSpan().ContainsAnyInRange('\u0080', '\u009f')
            && !decoded.AsSpan().ContainsAnyExceptInRange('\0', '\u00ff');
        return takenForLatin1 ? Windows1252.GetString(Encoding.Latin1.GetBytes(decoded)) : decoded;
    }

    /// <summary>Decodes a string that the caller owns, and frees it.</summary>
    public static string Take(nint text)
    {
        var decoded = Decode(text);
        Native.VSIFree(text);
        return decoded;
    }
}
