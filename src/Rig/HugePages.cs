using System.Runtime.InteropServices;

namespace Rig;

/// <summary>
/// Asks Linux for the heap in pages of 2 MB. The first touch of each small page traps into the kernel, and on a virtual
/// machine those traps take longer than a small identification does. It is for commands that drive no rig, since the
/// kernel may stall a thread while it gathers such a page. All of it is advice: if a call fails, Rig is only slower.
/// </summary>
internal static class HugePages
{
    /// <summary>MADV_HUGEPAGE, MADV_DODUMP and MADV_POPULATE_WRITE in madvise(2).</summary>
    private const int InHugePages = 14, InCoreDumps = 17, Populated = 23;

    /// <summary>PROT_READ | PROT_WRITE in mprotect(2).</summary>
    private const int ReadAndWrite = 3;

    private const int PageBytes = 2 << 20;

    /// <summary>The collector reserves far more than this, and hands it out from the bottom.</summary>
    private const int AdvisedBytes = 256 << 20;

    /// <summary>About what 20 modes in 65,536 samples allocate, in small and in large arrays.</summary>
    private const long SmallObjectBytes = 64 << 20, LargeObjectBytes = 48 << 20;

    /// <summary>
    /// The pages that a small record needs, in the order of their use. The collector puts 2 pages of small objects
    /// first, then 16 of large ones, and then more small ones.
    /// </summary>
    private static readonly int[] FirstPages = [0, 2, 3, 1, 18, 19, 20];

    public static void Request()
    {
        var pin = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        var heap = pin.AddrOfPinnedObject() & -PageBytes;
        pin.Free();
        if (!OperatingSystem.IsLinux() || Advise(heap, AdvisedBytes, InHugePages) != 0)
        {
            return;
        }

        // A huge page needs all of its 2 MB alike, and the collector would make these two changes 64 kB at a time.
        _ = Advise(heap, AdvisedBytes, InCoreDumps);
        _ = Protect(heap, AdvisedBytes, ReadAndWrite);

        // A collection gives pages back, and they return small. This mode ends once that much is allocated.
        GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);

        // Another core is idle while the arguments and the file are read.
        new Thread(() => Array.ForEach(FirstPages, page => _ = Advise(heap + page * PageBytes, PageBytes, Populated)))
        {
            IsBackground = true,
        }.Start();
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint address, nint length, int protection);
}
