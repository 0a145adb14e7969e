using System.Collections.Concurrent;
using System.Numerics;

namespace AdsPipeline.Statistics.Density;

/// <summary>
/// Hands out arrays and takes them all back at once. A statewide series needs some 100 MB of short-lived arrays, and fetching
/// fresh pages for each took longer than the arithmetic. Thread-safe.
/// </summary>
internal sealed class Arena
{
    private readonly Dictionary<(Type Element, int Length), Shelf> shelves = [];

    /// <summary>An array of at least this length, whose content is undefined.</summary>
    public T[] Take<T>(int atLeast)
        where T : unmanaged
    {
        var length = (int)Math.Min(Array.MaxLength, BitOperations.RoundUpToPowerOf2((uint)atLeast));
        lock (shelves)
        {
            var shelf = shelves[(typeof(T), length)] = shelves.GetValueOrDefault((typeof(T), length)) ?? new();
            if (shelf.Taken == shelf.Arrays.Count)
            {
                // Pinned, so that collections do not copy them.
                shelf.Arrays.Add(GC.AllocateUninitializedArray<T>(length, pinned: true));
            }

            return (T[])shelf.Arrays[shelf.Taken++];
        }
    }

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
            foreach (var shelf in shelves.Values)
            {
                shelf.Taken = 0;
            }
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
