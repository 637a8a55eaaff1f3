// What `node .` runs. It is plain JavaScript, because Node cannot read TypeScript before tsx is loaded.
require('./preload.cjs');
require('../../index');
