using System.Buffers;
using System.IO.Hashing;

namespace AdsPipeline.Engine.Files;

/// <summary>A run of bytes in a file.</summary>
internal sealed record FileSlice(string Path, long Start, long Length)
{
    public static FileSlice Whole(string path) => new(path, 0, new FileInfo(path).Length);

    /// <summary>Returns the bytes' <see cref="ContentHash"/>. A file that ends early gives that of fewer.</summary>
    public string CopyTo(Stream output)
    {
        using var input = File.OpenHandle(Path);
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 18);
        var hash = new XxHash128();
        for (long done = 0; done < Length; done += buffer.Memory.Length)
        {
            var room = buffer.Memory.Span[..(int)Math.Min(Length - done, buffer.Memory.Length)];
            var piece = room[..RandomAccess.Read(input, room, Start + done)];
            hash.Append(piece);
            output.Write(piece);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
