package org.commonwatt.cli.bench;

import java.io.IOException;
import java.util.List;

/** One named benchmark. It checks what it measures, and throws {@link WrongAnswerException} if that is wrong. */
interface Part {
    /** The word that chooses it on the command line. */
    String name();

    /** What is measured and on what, for the head of its table. */
    String title();

    List<Figure> run(BenchContext bench) throws IOException;
}
