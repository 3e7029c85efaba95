namespace Rccm.Mavlink;

/// <summary>
/// What it takes to check a frame of any message in the common dialect, whether or not we use that message. A frame that
/// is checked can be passed over whole, so frames that it carries as data (a log download, a tunnel) are never obeyed.
/// </summary>
internal static partial class MessageCatalog
{
    /// <summary>Returns false for a message that is not known.</summary>
    public static bool TryFind(int messageId, out int baseLength, out byte crcExtra)
    {
        uint[] entries = Entries;
        int low = 0;
        int high = entries.Length - 1;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if ((int)(entries[middle] >> 16) < messageId)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        baseLength = (byte)(entries[low] >> 8);
        crcExtra = (byte)entries[low];
        return (int)(entries[low] >> 16) == messageId;
    }
}
