namespace AdsPipeline.Engine.Compression;

internal enum Packing
{
    None,
    Zip,
    SevenZip,
    Tar,
    Gzip,
    Bzip2,
    Xz,
}

/// <summary>Tells how a file is packed from its first bytes. Names mislead: browsers unzip a .tar.gz and keep its name.</summary>
internal static class FileSignature
{
    private const int TarMarkOffset = 257;

    public static Packing PackingOf(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> buffer = stackalloc byte[512];
        var opening = buffer[..file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        if (opening.Length > TarMarkOffset && opening[TarMarkOffset..].StartsWith("ustar"u8))
        {
            return Packing.Tar;
        }

        return opening switch
        {
            [(byte)'P', (byte)'K', < 9, ..] => Packing.Zip,
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => Packing.SevenZip,
            [0x1F, 0x8B, 8, ..] => Packing.Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => Packing.Bzip2,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => Packing.Xz,
            _ => Packing.None,
        };
    }
}
