using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace AdsPipeline.Engine.Tabular;

/// <summary>Reads text as editors and spreadsheets save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.</summary>
internal static class TextFile
{
    public const long MaxBytes = 512L << 20;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The file's text, without a byte-order mark and with \n line ends.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path);

    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException($"{path} is a folder. Name a file.");
            }

            return new FileInfo(path).Length <= MaxBytes
                ? File.ReadAllBytes(path)
                : throw new InputException($"{path} is larger than the limit of {MaxBytes >> 20} MB. Split it, or drop unused columns.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path} does not exist. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeMixed(bytes),
        };
        if (text.Contains('\0'))
        {
            throw new InputException($"{path} is not a text file. Save it as UTF-8 text.");
        }

        return text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    // Byte by byte, because a file edited on two systems can hold both encodings.
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        var text = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(text, 0, length);
            }

            length += Windows1252.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }
}
