using System.IO.MemoryMappedFiles;

namespace AdsPipeline.Geo;

/// <summary>A work file's bytes in place, for reading scattered parts of it. The framework's own view copies them one at a time.</summary>
internal sealed unsafe class MappedFile : IDisposable
{
    private readonly MemoryMappedViewAccessor view;
    private readonly byte* start;
    private long length;

    /// <param name="file">Not empty. It stays the caller's.</param>
    public MappedFile(FileStream file)
    {
        using var map = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        start = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        length = file.Length;
    }

    /// <summary>Valid until this is disposed.</summary>
    public ReadOnlySpan<byte> Bytes(long position, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(position + count, length);
        return new(start + position, count);
    }

    public void Dispose()
    {
        length = -1;
        view.Dispose();
    }
}
