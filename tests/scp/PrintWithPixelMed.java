import com.pixelmed.dicom.BinaryInputStream;
import com.pixelmed.scpecg.SCPECG;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.util.Arrays;

/** Prints an SCP-ECG file's last name, then one line of microvolts for each lead. */
public class PrintWithPixelMed {
    public static void main(String[] arguments) throws Exception {
        BinaryInputStream in =
            new BinaryInputStream(new BufferedInputStream(new FileInputStream(arguments[0])), false);
        SCPECG file = new SCPECG(in, false);
        System.out.println(file.getNamedField("LastName"));
        for (short[] lead : file.getDecompressedRhythmData())
            System.out.println(Arrays.toString(lead));
    }
}
