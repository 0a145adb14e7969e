using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace AdsPipeline.Statistics.Sampling.Simulation;

/// <summary>One design's samples at one size, in as few bytes as the frame allows. Threads can share it.</summary>
internal sealed class KeptSamples(int ranks, int bytesPerRank)
{
    private readonly byte[] bytes = GC.AllocateUninitializedArray<byte>(ranks * bytesPerRank);
    private readonly Lock drawing = new();
    private volatile int ranksDrawn;

    /// <summary>Null for a frame too large to be worth keeping.</summary>
    public static int? BytesPerRank(int frameSize) => frameSize switch
    {
        <= byte.MaxValue + 1 => sizeof(byte),
        <= ushort.MaxValue + 1 => sizeof(ushort),
        _ => null,
    };

    /// <summary>Fills a batch, which is drawn only by the first to ask. Each caller asks for the batches in order.</summary>
    /// <param name="start">The ranks in the batches before it.</param>
    public void Fill(int start, Span<int> batch, Action<Span<int>> draw)
    {
        var stored = bytes.AsSpan(start * bytesPerRank, batch.Length * bytesPerRank);
        if (start >= ranksDrawn)
        {
            lock (drawing)
            {
                if (start >= ranksDrawn)
                {
                    draw(batch);
                    Pack(batch, stored);
                    ranksDrawn = start + batch.Length;
                    return;
                }
            }
        }

        Unpack(stored, batch);
    }

    private void Pack(ReadOnlySpan<int> batch, Span<byte> stored)
    {
        if (bytesPerRank == sizeof(byte))
        {
            TensorPrimitives.ConvertTruncating(batch, stored);
        }
        else
        {
            TensorPrimitives.ConvertTruncating(batch, MemoryMarshal.Cast<byte, ushort>(stored));
        }
    }

    private void Unpack(ReadOnlySpan<byte> stored, Span<int> batch)
    {
        if (bytesPerRank == sizeof(byte))
        {
            TensorPrimitives.ConvertTruncating(stored, batch);
        }
        else
        {
            TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, ushort>(stored), batch);
        }
    }
}
