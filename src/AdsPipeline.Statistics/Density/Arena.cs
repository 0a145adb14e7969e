using System.Collections.Concurrent;
using System.Numerics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// Hands out arrays and takes them all back at once. A statewide series needs some 100 MB of short-lived arrays, and fetching
/// fresh pages for each took longer than the arithmetic. Thread-safe.
/// </summary>
internal sealed class Arena
{
    // By type, then by the logarithm of the length.
    private readonly Dictionary<Type, Shelf[]> shelves = [];

    /// <summary>An array of at least this length, whose content is undefined. A longer one that is free serves before a new one.</summary>
    public T[] Take<T>(int atLeast)
        where T : unmanaged => Take<T>(atLeast, mayBeLonger: true);

    /// <summary>The values of one tile, which are undefined.</summary>
    public float[] TakeTile() => Take<float>(Tiling.Cells, mayBeLonger: false);

    /// <summary>An array that starts with this many zeros.</summary>
    public T[] TakeCleared<T>(int zeros)
        where T : unmanaged
    {
        var array = Take<T>(zeros);
        Array.Clear(array, 0, zeros);
        return array;
    }

    /// <summary>Whatever was built on the arrays must not be used again.</summary>
    public void TakeBack()
    {
        lock (shelves)
        {
            foreach (var shelf in shelves.Values.SelectMany(bySize => bySize))
            {
                shelf.Taken = 0;
            }
        }
    }

    private T[] Take<T>(int atLeast, bool mayBeLonger)
        where T : unmanaged
    {
        var size = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)atLeast));
        lock (shelves)
        {
            if (!shelves.TryGetValue(typeof(T), out var bySize))
            {
                bySize = [.. Enumerable.Range(0, 32).Select(_ => new Shelf())];
                shelves[typeof(T)] = bySize;
            }

            // Beyond eight times the length, it would probably be missed by a later, larger request.
            foreach (var shelf in bySize.AsSpan(size, mayBeLonger ? Math.Min(4, bySize.Length - size) : 1))
            {
                if (shelf.Taken < shelf.Arrays.Count)
                {
                    return (T[])shelf.Arrays[shelf.Taken++];
                }
            }

            // Pinned, so that collections do not copy them.
            var array = GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, 1L << size), pinned: true);
            bySize[size].Arrays.Add(array);
            bySize[size].Taken++;
            return array;
        }
    }

    private sealed class Shelf
    {
        public List<Array> Arrays { get; } = [];

        public int Taken { get; set; }
    }
}

/// <summary>Lends each piece of work an arena that an earlier one has finished with. Thread-safe.</summary>
internal sealed class ArenaPool
{
    private readonly ConcurrentStack<Arena> idle = new();

    public void Use(Action<Arena> work)
    {
        var arena = idle.TryPop(out var used) ? used : new();
        work(arena);
        arena.TakeBack();
        idle.Push(arena);
    }
}
