using System.Numerics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// Hands out arrays and takes them all back at once. A statewide series needs some 100 MB of short-lived arrays, and fetching
/// fresh pages for each took longer than the arithmetic. Thread-safe.
/// </summary>
internal sealed class Arena
{
    // Lengths rise in four steps to each doubling, so that an array is at most a quarter longer than it was asked to be.
    private const int StepsInADoubling = 4;
    private const int Sizes = 32 * StepsInADoubling;

    // By type, then by size.
    private readonly Dictionary<Type, Shelf[]> shelves = [];

    /// <summary>The values in all of its arrays.</summary>
    public long Length { get; private set; }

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

    private static long LengthOf(int size) =>
        (long)(StepsInADoubling + (size % StepsInADoubling)) << (size / StepsInADoubling);

    private static int SizeFor(int length)
    {
        var size = StepsInADoubling * BitOperations.Log2((uint)length / StepsInADoubling);
        while (LengthOf(size) < length)
        {
            size++;
        }

        return size;
    }

    private T[] Take<T>(int atLeast, bool mayBeLonger)
        where T : unmanaged
    {
        var size = SizeFor(atLeast);
        lock (shelves)
        {
            if (!shelves.TryGetValue(typeof(T), out var bySize))
            {
                bySize = [.. Enumerable.Range(0, Sizes).Select(_ => new Shelf())];
                shelves[typeof(T)] = bySize;
            }

            // Beyond eight times the length, it would probably be missed by a later, larger request.
            foreach (var shelf in bySize.AsSpan(size, mayBeLonger ? Math.Min(3 * StepsInADoubling, bySize.Length - size) : 1))
            {
                if (shelf.Taken < shelf.Arrays.Count)
                {
                    return (T[])shelf.Arrays[shelf.Taken++];
                }
            }

            // Pinned, so that collections do not copy them.
            var array = GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, LengthOf(size)), pinned: true);
            bySize[size].Arrays.Add(array);
            bySize[size].Taken++;
            Length += array.Length;
            return array;
        }
    }

    private sealed class Shelf
    {
        public List<Array> Arrays { get; } = [];

        public int Taken { get; set; }
    }
}

/// <summary>
/// Lends each piece of work an arena that an earlier one has finished with. It lends the largest first, so where the largest piece
/// starts first, the other arenas stay small. Thread-safe.
/// </summary>
internal sealed class ArenaPool
{
    private readonly PriorityQueue<Arena, long> idle = new();

    public void Use(Action<Arena> work)
    {
        Arena arena;
        lock (idle)
        {
            arena = idle.TryDequeue(out var used, out _) ? used : new();
        }

        work(arena);
        arena.TakeBack();
        lock (idle)
        {
            idle.Enqueue(arena, -arena.Length);
        }
    }
}
